package value

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/truesite/truesite/internal/testkit"
)

// readNeeds returns the facilities, and then each cell's needs by number. Only
// so many cells are observed.
func readNeeds(cells []string, flag string, observed int) (string, error) {
	column := NeedsColumn{Partial: observed < len(cells)}
	for i, text := range cells[:observed] {
		var block NeedsColumn
		if err := errors.Join(block.Observe(text, i+2), column.Merge(&block)); err != nil {
			return "", err
		}
	}
	var values []string
	if flag != "" {
		values = []string{flag}
	}
	count, names, err := ParseFacilities(values)
	if err != nil {
		return "", err
	}
	r, err := column.Settle(count, names)
	if row, ok := errors.AsType[*RowError](err); ok {
		return "", fmt.Errorf("line %d: %w", row.Line, err)
	} else if err != nil {
		return "", err
	}
	got := strings.Join(r.Facilities, "|") + " ="
	for _, text := range cells {
		needs, err := r.Read(text)
		if err != nil {
			return "", err
		}
		got += " "
		for i, facility := range needs.Facilities {
			got += strconv.Itoa(facility)
			if needs.Strengths != nil {
				got += fmt.Sprintf("(%v)", needs.Strengths[i])
			}
		}
	}
	return got, nil
}

// Two spaces stand between the cells of a column.
var needsCases = []struct{ cells, flag, want string }{
	{"A  B  A+B  B and A  A & B  A|B  ALL  both", "", "A|B = 0 1 01 01 01 01 01 01"},
	{"f2  F2", "", "F1|F2 = 1 1"},
	{"F3", "3", "F1|F2|F3 = 2"},
	{"Clinic  both", "", "Clinic|F2 = 0 01"},
	{"A+B+C  all", "", "A|B|C = 012 012"},
	{"Pool  Clinic, Pool  Library  Gym; Library", "", "Clinic|Gym|Library|Pool = 3 03 2 12"},
	{"Clinic.  CLINIC  Ｃｌｉｎｉｃ  Clinic  Library!, clinic.", "", "Clinic|Library! = 0 0 0 0 01"},

	{"clinic  clinic library  library", "", "clinic|library = 0 01 1"},
	{"clinic library  clinic  library  pool clinic  gym pool", "", "clinic|gym|library|pool = 02 0 2 03 13"},
	{"health_post school  school pool", "", "health_post|pool|school = 02 12"},
	{"clinic library", "2", "clinic|library = 01"},
	{"Health Centre  Post Office  Post Office Health Centre", "", "Health Centre|Post Office = 0 1 01"},
	{"Clinic  Dental Clinic  Dental Clinic, Clinic", "", "Clinic|Dental Clinic = 0 1 01"},
	{"Clinic/Library  Clinic", "", "Clinic|Library = 01 0"},
	{"Clinic / Pool  Library/Pool/Clinic  Pool", "", "Clinic|Library|Pool = 02 012 2"},
	{"Bar/Café  Clinic  Clinic, Bar/Café", "", "Bar/Café|Clinic = 0 1 01"},
	{"Schule  Kita  Schule und Kita", "", "Kita|Schule = 1 0 01"},
	{"library clinic  Library/Clinic", "Clinic,Library", "Clinic|Library = 01 01"},

	{`['Clinic']  ['Clinic', "Children's Centre"]  ['Children\'s Centre']`, "", "Children's Centre|Clinic = 1 01 0"},
	{`["Arts, crafts","Caf\u00e9"]  [ "Café" ]`, "", "Arts, crafts|Café = 01 1"},
	{`{Clinic,"Post Office"}  c("Clinic")  [Clinic, Post Office]  ('Clinic',)`, "", "Clinic|Post Office = 01 0 01 0"},
	{"Clinic;  Arts, crafts;Clinic;  Arts, crafts;", "", "Arts, crafts|Clinic = 1 01 0"},
	{"A, B\x1f  A\x1fA, B\x1f", "A, B;A", "A, B|A = 0 01"},
	{"B & B;  B & B  Pool, B & B  Pool;", "", "B & B|Pool = 0 0 01 1"},
	{"Children’s Centre  Children's Centre, Pool", "", "Children's Centre|Pool = 0 01"},
	{"Arts, crafts  Arts, crafts, Clinic  Clinic", "", "Arts, crafts|Clinic = 0 01 1"},
	{"Park and Ride  Park  Park, Park and Ride", "Park,Park and Ride", "Park|Park and Ride = 1 0 01"},
	{"Park and Ride  Pool  Clinic, Park and Ride  Clinic", "", "Clinic|Park and Ride|Pool = 1 2 01 0"},

	{"Clinic:2, Pool=0.25  Pool  Clinic*3;Pool:0,5", "", "Clinic|Pool = 0(2)1(0.25) 1 0(3)1(0.5)"},
	{`{"Clinic": 1, "Pool": 0.25}  {'Clinic': True, 'Pool': False}`, "", "Clinic|Pool = 0(1)1(0.25) 0"},
	{"Clinic (2), Pool (1)  Pool: 2\x1f", "", "Clinic|Pool = 0(2)1(1) 1(2)"},
	{"School (1)  School (2)", "", "School (1)|School (2) = 0 1"},
	{"Bus 9:30  Bus 10:30", "", "Bus 10:30|Bus 9:30 = 1 0"},
	{"A:2, A:3", "A,B", "!two strengths"},
	{"A:-1", "A,B", "!strength"},
	{"A:0", "A,B", "!no facility"},

	{"Clinic  Library  Library  Clinic  Librery", "", `!line 6|"Librery" (1 row)|"Library" (2 rows|--facilities`},
	{"Clinic  Library  Library  both  Librry", "2", `!line 6|"Librry"`},
	{"Hall  Mall", "Hall,Mall", "Hall|Mall = 0 1"},
	{"A  none", "", `!line 3|"none"`},
	{"A  B  A, n/a", "", `!line 4|"n/a"`},
	{"A  []", "", `!line 3|"[]"`},
	{"A  none", "A,B", "!names no facility"},
	{"Pool", "A,B", `!unknown facility|"A", "B"`},
	{"Dental Clinic", "Clinic,Library", "!unknown facility"},
	{"ClinicLibrary", "Clinic,Library", "!unknown facility"},
	{"both", "A,B,C", "!which of the 3"},
	{"A  B  C", "2", "!does not fit 2"},
	{"A", "A,a.", "!already has a meaning"},
	{"A", "0", "!past the limits"},
}

func TestNeeds(t *testing.T) {
	for _, tt := range needsCases {
		cells := strings.Split(tt.cells, "  ")
		got, err := readNeeds(cells, tt.flag, len(cells))
		expect(t, tt.cells, got, err, tt.want)

		for n := range cells {
			early, earlyErr := readNeeds(cells, tt.flag, n)
			if !errors.Is(earlyErr, ErrUnsettled) && early != got {
				t.Errorf("%s: %d rows give %q, %v; all give %q", tt.cells, n, early, earlyErr, got)
			}
		}

		slices.Reverse(cells)
		backwards, _ := readNeeds(cells, tt.flag, len(cells))
		facilities, _, _ := strings.Cut(got, " =")
		if other, _, _ := strings.Cut(backwards, " ="); other != facilities {
			t.Errorf("%s: the facilities are %q, but %q the other way round", tt.cells, facilities, other)
		}
	}
}

func TestNamedAndStray(t *testing.T) {
	var column NeedsColumn
	for line, text := range append(slices.Repeat([]string{"Clinic", "Clinic, Pool", "Pool"}, 10), "Whichever is near") {
		if err := column.Observe(text, line); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := column.Settle(0, nil); err == nil || !strings.Contains(err.Error(), "Whichever") {
		t.Errorf("a stray answer gave the error %v", err)
	}
	r, err := column.Settle(0, []string{"Clinic", "Pool", "Whichever is near"})
	if err != nil || !slices.Equal(r.Named, []int{20, 20, 1}) {
		t.Errorf("got %+v and the error %v", r, err)
	}
}

func TestWarnings(t *testing.T) {
	for cells, want := range map[string]string{
		"clinic  clinic library":                    `"clinic library" as the name of one`,
		"clinic library  library pool  clinic pool": "if it is a list",
		"Arts, crafts  Clinic":                      `two facilities "Arts, crafts", "Clinic"`,
		"Park and Ride  Pool  Clinic":               `"Park and Ride" as the name of one`,
		"Clinic":                                    "one facility is placed",
		"North School  South School":                "",
	} {
		var column NeedsColumn
		for line, text := range strings.Split(cells, "  ") {
			testkit.Check(column.Observe(text, line))
		}
		got := strings.Join(testkit.Must(column.Settle(0, nil)).Warnings, "\n")
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: got the warnings %q; want %q", cells, got, want)
		}
	}
}

func TestTooManyNeeds(t *testing.T) {
	var column NeedsColumn
	for i := range MaxNeedCells + 1 {
		if err := column.Observe(strconv.Itoa(i), i); errors.Is(err, ErrTooManyNeeds) != (i == MaxNeedCells) {
			t.Fatalf("cell %d: got %v", i, err)
		}
	}
}

func TestMisspellings(t *testing.T) {
	check := func(pair string, rows int) error {
		a, b, _ := strings.Cut(pair, "/")
		return checkNames([]Name{{Text: a, Line: 2, Rows: rows}, {Text: b, Line: 3, Rows: 1}})
	}
	for _, pair := range []string{
		"Library/Librry", "Library/Lirbary", "Clinic/Clinics", "Pharmacy/Farmacy", "Café/Cafe", "Pool/Pol",
		"Post Office/Postoffice", "Health Centre/Health Center", "School A/Shool A", "Clinic/Clin1c", "Школа/Шкода",
	} {
		expect(t, pair, "", check(pair, 1), "!misspelling")
	}
	for _, pair := range []string{"Gym/Gim", "Library/Lib", "Clinic/Klinik"} {
		expect(t, pair+", as often", "", check(pair, 1), "")
		expect(t, pair+", seldom", "", check(pair, 10), "!misspelling")
	}
	for _, pair := range []string{
		"F1/F2", "School A/School B", "Ward 11/Ward 12", "Depot10/Depot11", "Phase II/Phase III", "Clinic/Clinic 2",
		"North School/South School", "East Hall/West Hall", "Park/Bank", "Clinic/Dental Clinic", "小学校/中学校", "A/B",
		"SchoolA/SchoolB", "school_a/school_b", "1st Depot/2nd Depot",
	} {
		expect(t, pair, "", check(pair, 10), "")
	}
}

func TestNonAnswers(t *testing.T) {
	for _, text := range []string{"None.", "N/A", "-", "—", "???", "Don’t know", "weiß nicht", "NS/NC", "なし", "#N/A", "#REF!", "#NAME?"} {
		if !IsNonAnswer(text) {
			t.Errorf("%q is no answer", text)
		}
	}
	for _, text := range []string{"A", "1", "Nursery", "No. 5 Depot", "#1", "🏥"} {
		if IsNonAnswer(text) {
			t.Errorf("%q is an answer", text)
		}
	}
}

func TestConcurrentNeeds(t *testing.T) {
	r := testkit.Must(new(NeedsColumn).Settle(3, DefaultNames(3)))
	var readers sync.WaitGroup
	for range 4 {
		readers.Go(func() {
			if needs, err := r.Read("F3, F1"); err != nil || !slices.Equal(needs.Facilities, []int{0, 2}) {
				t.Errorf("got %v, %v", needs, err)
			}
		})
	}
	readers.Wait()
}
