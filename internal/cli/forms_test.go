package cli

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/truesite/truesite/internal/testkit"
)

// The files in testdata/forms hold the same seven made-up people, laid out as survey
// tools and spreadsheets do. Three at km 1.5, 3.5 and 8.25 need the clinic, one at
// 13.5 needs both, and three at 20.5, 25.5 and 28.5 need the library.
const (
	formSites = "Mill=2,Bridge=7,Market=12,Quay=21,Depot=27"

	// 0.5 + 1.5 + 6.25 + 11.5 + 0.5 + 4.5 + 7.5
	unweightedForm = "[{Mill} {Quay}] 32.25"

	// 120×5.5 + 80×3.5 + 1300×1.25 + 45×13.5 + 210×6.5 + 1150×1.5 + 60×1.5
	weightedForm = "[{Bridge} {Depot}] 6352.5"
)

func TestForms(t *testing.T) {
	questions := []string{
		"--column", "position=How many km along the road do you live?",
		"--column", "needs=Which services would you use?",
	}
	codes := []string{"--column", "position=Q1", "--column", "needs=Q2"}
	for name, c := range map[string]struct {
		flags    []string
		weighted bool
	}{
		"google":             {flags: questions},
		"google-grid":        {flags: questions},
		"microsoft":          {flags: questions},
		"kobo":               {},
		"kobo-groups":        {},
		"kobo-labels":        {flags: questions},
		"qualtrics":          {flags: questions},
		"qualtrics-two-rows": {flags: codes},
		"qualtrics-split":    {flags: codes},
		"surveymonkey":       {flags: questions},
		"surveymonkey-list":  {flags: questions},
		"limesurvey":         {flags: questions},
		"limesurvey-codes":   {},
		"redcap":             {},
		"grouped":            {},
		"units":              {flags: []string{"--unit", "km"}, weighted: true},
		"hashtags":           {weighted: true},
		"subtotals":          {weighted: true},
		"offset":             {weighted: true},
		"labels":             {weighted: true},
	} {
		want := unweightedForm
		if c.weighted {
			want = weightedForm
		}
		file := testkit.Must(os.ReadFile(filepath.Join("testdata", "forms", name+".csv")))
		for way, saved := range savedAgain(file) {
			if got := decideForm(saved, c.flags); got != want {
				t.Errorf("%s, saved with %s: got %s, want %s", name, way, got, want)
			}
		}
	}
}

func decideForm(file []byte, flags []string) string {
	var out, problems bytes.Buffer
	args := append([]string{"decide", "-", "--sites", formSites, "--format", "json"}, flags...)
	if Main(args, bytes.NewReader(file), &out, &problems) != 0 {
		return problems.String()
	}
	var result struct {
		Facilities []struct{ Site string }
		Cost       json.Number
	}
	testkit.Check(json.Unmarshal(out.Bytes(), &result))
	return fmt.Sprint(result.Facilities, " ", result.Cost)
}

// savedAgain returns a CSV file as it is, and as a spreadsheet would save it.
func savedAgain(file []byte) map[string][]byte {
	reader := csv.NewReader(bytes.NewReader(file))
	reader.FieldsPerRecord = -1
	rows := testkit.Must(reader.ReadAll())
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	return map[string][]byte{
		"commas":     file,
		"semicolons": savedAsText(rows, ';', ",", charmap.Windows1252),
		"tabs":       savedAsText(rows, '\t', ".", utf16),
		"XLSX":       savedAsWorkbook(rows),
	}
}

func savedAsText(rows [][]string, separator rune, mark string, e encoding.Encoding) []byte {
	var text bytes.Buffer
	w := csv.NewWriter(&text)
	w.Comma, w.UseCRLF = separator, true
	for _, row := range rows {
		var cells []string
		for _, cell := range row {
			if _, err := strconv.ParseFloat(cell, 64); err == nil {
				cell = strings.Replace(cell, ".", mark, 1)
			}
			cells = append(cells, cell)
		}
		testkit.Check(w.Write(cells))
	}
	w.Flush()
	return testkit.Must(e.NewEncoder().Bytes(text.Bytes()))
}

func savedAsWorkbook(rows [][]string) []byte {
	book := excelize.NewFile()
	for i, row := range rows {
		cells := make([]any, len(row))
		for k, cell := range row {
			cells[k] = cell
			if number, err := strconv.ParseFloat(cell, 64); err == nil {
				cells[k] = number
			}
		}
		testkit.Check(book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &cells))
	}
	return testkit.Must(book.WriteToBuffer()).Bytes()
}
