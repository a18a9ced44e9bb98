package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"github.com/truesite/truesite/internal/testkit"
)

// auditOf runs the audit on an instance that is given as JSON.
func auditOf(instance []byte, args ...string) (output string, code int) {
	var out bytes.Buffer
	code = Main(append([]string{"audit", "-"}, args...), bytes.NewReader(instance), &out, &out)
	return out.String(), code
}

// The reference tried every agent at every quarter unit of every edge. On a line,
// where it gives no answer, it is proved that no lie pays.
func TestAuditsMatchTheReferenceCases(t *testing.T) {
	answers, number := map[bool]int{}, 0
	for line := range bytes.Lines(testkit.Must(os.ReadFile("../../general/testdata/cases.jsonl"))) {
		number++
		var c struct {
			Instance json.RawMessage
			Cost     string
			Majority struct{ Manipulable *bool }
		}
		testkit.Check(json.Unmarshal(line, &c))
		expect := func(want exit, args ...string) {
			out, code := auditOf(c.Instance, append(args, "--cost", c.Cost)...)
			if code != int(want) {
				t.Errorf("line %d, %q: it exits %d, not %d:\n%s", number, args, code, want, out)
			}
		}
		switch manipulable := c.Majority.Manipulable; {
		case manipulable != nil:
			answers[*manipulable]++
			expect(map[bool]exit{true: finding}[*manipulable], "--mechanism", "majority")
		case bytes.Contains(c.Instance, []byte(`"position"`)):
			expect(0, "--mechanism", "majority", "--needs")
		}
		expect(0, "--mechanism", "sortition", "--seed", fmt.Sprint(number), "--needs", "--coalition", "3")
	}
	if answers[true] != 18 || answers[false] != 182 {
		t.Errorf("the cases had these answers: %v", answers)
	}
}
