package input

import (
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/truesite/truesite/internal/testkit"
)

// book has another library write a workbook, whose first sheet has the rows.
func book(rows [][]any, change ...func(*excelize.File) error) string {
	f := excelize.NewFile()
	for i, row := range rows {
		testkit.Check(f.SetSheetRow("Sheet1", testkit.Must(excelize.CoordinatesToCellName(1, i+1)), &row))
	}
	for _, c := range change {
		testkit.Check(c(f))
	}
	return testkit.Must(f.WriteToBuffer()).String()
}

func shownAs(code string) func(*excelize.File) error {
	return func(f *excelize.File) error {
		return f.SetCellStyle("Sheet1", "A2", "A9", testkit.Must(f.NewStyle(&excelize.Style{CustomNumFmt: &code})))
	}
}

func secondSheet(f *excelize.File) error {
	testkit.Must(f.NewSheet("Later"))
	return f.SetSheetCol("Later", "C3", &[]any{"km", 7})
}

func workbooks() []reading {
	one := [][]any{{"position"}, {12.3456}}
	days := at("2026-03-01,2026-03-09")
	return []reading{
		{name: "stored values", file: book(one, shownAs(`0.00 "approx."`)), want: "12.3456"},
		{name: "a unit in the format", file: book(one, shownAs(`0.00 "days"`)), want: "12.3456 d"},
		{name: "binary noise", file: book([][]any{{"position"}, {0.30000000000000004}}), want: "0.3"},
		{name: "text and gaps", file: book([][]any{{"Survey"}, {}, {"name", nil, "position", "needs"}, {"A", nil, "1,5", "F1"}, {"B", nil, 2.25, "both"}}), want: "1.5/F1; 2.25", warns: "row 1|title"},
		{name: "times", file: book([][]any{{"time"}, {0.385416666666667}, {1.0625}}, shownAs("[h]:mm")), options: at("12:00,20:00"), want: "9:15; 25:30"},
		{name: "dates", file: book([][]any{{"date"}, {46085}}, shownAs("dd/mm/yyyy")), options: days, want: "2026-03-04"},
		{name: "date-times", file: book([][]any{{"date"}, {time.Date(2026, 3, 4, 9, 15, 0, 0, time.UTC)}}), options: days, want: "2026-03-04 9:15"},
		{name: "dates from 1904", file: book([][]any{{"date"}, {44623}}, shownAs("d mmm"), func(f *excelize.File) error {
			return f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)})
		}), options: days, want: "2026-03-04"},
		{name: "two sheets", file: book(one, secondSheet), refused: `"Sheet1", "Later"|--sheet`},
		{name: "a chosen sheet", file: book(one, secondSheet), options: Options{Sheet: "later"}, want: "7 km"},
		{name: "a missing sheet", file: book(one), options: Options{Sheet: "Gone"}, refused: `"Gone"|"Sheet1"`},
		{name: "a sheet of notes", file: book([][]any{{"Notes"}}, secondSheet), want: "7 km", warns: `"Later"`},
		{name: "a formula without a value", file: book(one, func(f *excelize.File) error { return f.SetCellFormula("Sheet1", "A3", "A2*2") }), refused: "row 3|never calculated"},
		{name: "a hidden row", file: book(one, func(f *excelize.File) error { return f.SetRowVisible("Sheet1", 2, false) }), want: "12.3456", warns: "hidden"},
		{name: "cut short", file: book(one)[:500], refused: "damaged"},
		{name: "too large unpacked", file: book([][]any{{strings.Repeat("x", 30_000)}}), options: Options{Limits: Limits{Unpacked: 20_000}}, refused: "unpacked"},
	}
}

func TestWorkbooks(t *testing.T) { check(t, workbooks()) }
