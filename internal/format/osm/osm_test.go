package osm

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/testkit"
)

// country returns made-up XML with so many ways of ten nodes. As in a real
// extract, most are buildings.
func country(ways int) []byte {
	random := rand.New(rand.NewPCG(1, 2))
	text := bytes.NewBufferString("<osm version=\"0.6\">\n")
	for id := range 10 * ways {
		fmt.Fprintf(text, "<node id=\"%d\" lat=\"%.7f\" lon=\"%.7f\"/>\n",
			1+7*id, 47+float64(id)/1e7+random.Float64()/1e3, 11+random.Float64()/1e3)
	}
	for id := range ways {
		fmt.Fprintf(text, "<way id=\"%d\">", 1+id)
		first := 10 * random.IntN(ways)
		for i := range 10 {
			fmt.Fprintf(text, "<nd ref=\"%d\"/>", 1+7*(first+i))
		}
		key := [...]string{"highway", "building", "building"}[id%3]
		fmt.Fprintf(text, "<tag k=%q v=\"service\"/></way>\n", key)
		if id%100 == 0 {
			text.WriteString("<!-- <way id=\"0\"> is gone -->\n")
		}
	}
	return append(text.Bytes(), "</osm>\n"...)
}

type reader func(*format.Source, layer.Options) ([]layer.Layer, error)

func network(t testing.TB, read reader, data []byte) *layer.Network {
	m := layer.Map{Layers: testkit.Must(read(format.Bytes("map", data), layer.Options{}))}
	return testkit.Must(m.Network(t.Context()))
}

func toPBF(t testing.TB, xml []byte, flags ...string) []byte {
	path := filepath.Join(t.TempDir(), "country.osm")
	testkit.Check(os.WriteFile(path, xml, 0o600))
	flags = append([]string{"cat", path, "-f", "pbf"}, flags...)
	return testkit.Must(exec.Command(testkit.Tool(t, "osmium"), flags...).Output())
}

func TestTheSizeOfBlocksDoesNotMatter(t *testing.T) {
	text := country(300)
	want := network(t, XML, text)
	if len(want.Lines) != 100 {
		t.Fatalf("got %d roads", len(want.Lines))
	}
	defer func(size int) { xmlBlock = size }(xmlBlock)
	for _, xmlBlock = range []int{16, 217, 230, 5000} {
		if !reflect.DeepEqual(network(t, XML, text), want) {
			t.Errorf("blocks of %d bytes give another network", xmlBlock)
		}
	}
}

func TestPBFOfManyBlocksAgreesWithXML(t *testing.T) {
	text := country(2500)
	want := network(t, XML, text)
	for _, flags := range [][]string{nil, {"--output-header", "sorting=Type_then_ID"}} {
		if !reflect.DeepEqual(network(t, PBF, toPBF(t, text, flags...)), want) {
			t.Errorf("PBF with %v gives another network", flags)
		}
	}
}

func TestAFalseClaimToBeSortedIsRefused(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // or another core may reach the way in time
	const way = `<way id="0"><nd ref="1"/><nd ref="8"/><tag k="highway" v="road"/></way><node `
	text := bytes.Replace(country(30), []byte("<node "), []byte(way), 1)
	data := toPBF(t, text, "--output-header", "sorting=Type_then_ID")
	m := layer.Map{Layers: testkit.Must(PBF(format.Bytes("map", data), layer.Options{}))}
	_, err := m.Network(t.Context())
	testkit.Mentions(t, err, "says that it is sorted")
}

func TestIndexAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, ids := range [][]int64{nil, {5}, {math.MinInt64, math.MaxInt64}, {-40, 1 << 40}, {0, 900}} {
		for range 200 * max(len(ids)-1, 0) {
			ids = append(ids, random.Int64N(1000)-50)
		}
		index := testkit.Must(newNodeIndex(t.Context(), slices.Values(ids)))
		probes := slices.Clone(ids)
		for id := range int64(1100) {
			probes = append(probes, id-100)
		}
		at := func(id int64) location { return locate(float64(id%90), float64(id%180)) }
		for _, id := range probes {
			testkit.Check(index.set(&object{id: id, at: at(id)}))
		}
		for _, id := range probes {
			var want location
			if slices.Contains(ids, id) {
				want = at(id)
			}
			if got := index.get(id); got != want {
				t.Fatalf("node %d: got %x, want %x", id, got, want)
			}
		}
	}
}

// BenchmarkCountry reads 3 million nodes, a third of them on roads.
func BenchmarkCountry(b *testing.B) {
	text := country(300_000)
	run := func(b *testing.B, read reader, data []byte) {
		b.SetBytes(int64(len(data)))
		b.ReportAllocs()
		for b.Loop() {
			network(b, read, data)
		}
	}
	b.Run("XML", func(b *testing.B) { run(b, XML, text) })
	b.Run("PBF", func(b *testing.B) { run(b, PBF, toPBF(b, text, "--output-header", "sorting=Type_then_ID")) })
}
