package value

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"testing"
)

// A lineCase is a column of agents' positions beside one of sites.
type lineCase struct {
	sites, agents, want string
	flags               Flags
	habit               Habit
}

// read returns the agents' positions. Only so many of them are observed, or all for -1.
func (tt lineCase) read(observed int) (string, error) {
	o, err := ParseOptions(tt.flags)
	if err != nil {
		return "", err
	}
	sites, siteCells := observe(Position, cmp.Or(tt.sites, "position|0"))
	agents, cells := observe(Position, tt.agents)
	if observed >= 0 {
		agents, _ = observe(Position, strings.Join(strings.Split(tt.agents, "|")[:1+observed], "|"))
		agents.Partial = true
	}
	SettleMarks(o, LikelyPoint, sites)
	SettleMarks(o, tt.habit, agents)
	f, err := NewFrame(o, "", sites, agents)
	if err != nil {
		return "", err
	}
	var used TimesInUse
	onFrame := func(r *PositionReader) func(Cell) (string, error) {
		return func(c Cell) (string, error) {
			x, note, err := r.Read(c)
			used.Add(x)
			return noted(f.Position(x), note), err
		}
	}
	if _, err := readAll(siteCells, onFrame(f.Positions(sites, agents))); err != nil {
		return "", err
	}
	got, err := readAll(cells, onFrame(f.Positions(agents, sites)))
	return got, cmp.Or(err, f.CheckMidnight(&used))
}

// checkLine also checks that the order of the rows changes nothing, and that
// settling on the first rows never gives another result than settling on all.
func checkLine(t *testing.T, cases []lineCase) {
	t.Helper()
	for _, tt := range cases {
		got, err := tt.read(-1)
		expect(t, tt.agents, got, err, tt.want)

		rows := strings.Split(tt.agents, "|")
		for n := range rows {
			early, earlyErr := tt.read(n)
			if !errors.Is(earlyErr, ErrUnsettled) && ((earlyErr == nil) != (err == nil) || early != got) {
				t.Errorf("%s: %d rows give %q, %v; all give %q, %v", tt.agents, n, early, earlyErr, got, err)
			}
		}

		slices.Reverse(rows[1:])
		tt.agents = strings.Join(rows, "|")
		backwards, backwardsErr := tt.read(-1)
		results := strings.Split(backwards, "|")
		slices.Reverse(results)
		if (backwardsErr == nil) != (err == nil) || strings.Join(results, "|") != got {
			t.Errorf("%s: got %q, %v; the other way round, %q, %v", tt.agents, backwards, backwardsErr, got, err)
		}
	}
}

func TestNumbers(t *testing.T) {
	checkLine(t, []lineCase{
		{agents: "x|−1.5|+2|1.5E+2|.5|１２|'7", want: "-1.5|2|150|0.5|12|7"},
		{agents: "x|1 200,5|1\u202f300|1'000|2,25", want: "1200.5|1300|1000|2.25"},
		{agents: "x|1,002.5|12,34,567|1,250", want: "1002.5|1234567|1250"},
		{agents: "x|1,250|2,5", want: "1.25|2.5"},
		{agents: "x|1.250|0.125", want: "1.25|0.125"},
		{agents: "x|1.250|2,5|=1.125|=1e-07", want: "1250|2.5|1.125|0.0000001"},
		{agents: "x|1,250|2,500", want: `!"1,250"|--decimal|as 1250 or as 1.25`},
		{agents: "x|1,250", flags: Flags{Decimal: "point"}, want: "1250"},
		{agents: "x|1.250|300", habit: LikelyPoint, want: "1.25|300"},
		{agents: "x|1,5|2.5", want: `!"2.5"|does not fit`},
		{agents: "x|0.1234567891|0.30000000000000004", want: "0.123456789~|0.3~"},
		{agents: "x|4000000000|-4000000000", want: "4000000000|-4000000000"},
		{agents: "x|4000000000.1", want: "!4000000000"},
		{agents: "x|NaN", want: "!not a number"},
		{agents: "x|=NaN", want: "!not a number"},
		{agents: "x|0x10", want: "!not a number"},
		{agents: "x|3-5", want: "!not a number"},
		{agents: "x|3 leagues", want: "!not a number"},
		{agents: "x|9:00", want: "!is a time"},
		{agents: "x|1", flags: Flags{Decimal: "dash"}, want: "!point or comma"},
	})
}

func TestLengths(t *testing.T) {
	const km, miles, feet = "km|0", "position (miles)|0", "chainage (ft)|0"
	checkLine(t, []lineCase{
		{sites: km, agents: "x|1.5 km|500m|1 mile|km 3|2 Kilometres", want: "1.5 km|0.5 km|1.609344 km|3 km|2 km"},
		{sites: km, agents: "distance in metres|1500|-20", want: "1.5 km|-0.02 km"},
		{sites: km, agents: "distance|800@m|6.5@km|=2400 m|=3@mi|1 km@km", want: "0.8 km|6.5 km|2.4 km|4.828032 km|1 km"},
		{sites: km, agents: "x|5 km@m", want: `!is in km|"m"`},
		{sites: km, agents: "x|5@leagues", want: `!unknown unit "leagues"`},
		{sites: "x|0 km", agents: "x|1 km|500 m|3", want: `!"3"|--unit`},
		{sites: km, agents: "x|5 min", want: "!cannot be converted"},
		{sites: "x|0 km", agents: "x|500 m|2 km", want: "0.5 km|2 km"},
		{sites: miles, agents: "x|1 km|-2 km", want: "0.621371192 mi~|-1.242742384 mi~"},
		{sites: "x (mm)|0", agents: "x|5000 km", want: "!past the limit"},

		{agents: "chainage|12+345|K1+050.5|PK 3+007", want: "12.345 km|1.0505 km|3.007 km"},
		{sites: feet, agents: "station|3+50|Sta. 12+34.5|0+05", want: "350 ft|1234.5 ft|5 ft"},
		{sites: "x (m)|0", agents: "x|10+00 ft", want: "304.8 m"},
		{agents: "x|12+34", flags: Flags{Unit: "feet"}, want: "1234 ft"},
		{agents: "x|12+34", want: "!--unit ft"},
		{sites: km, agents: "x|12+34", want: "!--unit ft"},

		{sites: miles, agents: "x|12m 40ch|3M20C|0 miles 1 chain|7 mi 2.5 ch", want: "12.5 mi|3.25 mi|0.0125 mi|7.03125 mi"},
		{sites: miles, agents: "x|2m 440y|80 ch", want: "2.25 mi|1 mi"},
		{sites: miles, agents: "x|12m 80ch", want: "!not a number"},
		{sites: miles, agents: "Mileage (miles.chains)|12.40|3.04|=5.2|7", want: "12.5 mi|3.05 mi|5.25 mi|7 mi"},
		{sites: km, agents: "position in miles and chains|1,40", want: "2.414016 km"},
		{sites: miles, agents: "position (m.ch)|12.85", want: "!00 to 79"},
		{sites: miles, agents: "position (m.ch)|12.125", want: "!00 to 79"},
	})
}

func TestClocks(t *testing.T) {
	const day, dial = "x|8:00|12:00", "x|10:30 AM|4 PM"
	oneDay := Flags{DayStarts: "0:00"}
	checkLine(t, []lineCase{
		{sites: day, agents: "x|9:15 AM|12 am|1 p.m.|14:30:05|noon", flags: oneDay, want: "9:15|0:00|13:00|14:30:05|12:00"},
		{sites: day, agents: "x|9h30|14h|9 h 05|10 Uhr|9.45 Uhr|１０:３０|9時15分", want: "9:30|14:00|9:05|10:00|9:45|10:30|9:15"},
		{sites: "heure|9h|10h30", agents: "heure|11h", want: "11:00"},
		{sites: day, agents: "x|9:75", want: "!time of day"},
		{sites: day, agents: "x|9:30:75", want: "!time of day"},
		{sites: day, agents: "x|13 pm", want: "!time of day"},
		{sites: day, agents: "x|9", want: "!time of day"},
		{sites: day, agents: "x|9:30 sharp", want: "!time of day"},

		{sites: "time|9.30|10.00", agents: "time|9.50|8.45|11", want: "9:50|8:45|11:00"},
		{sites: "Uhrzeit|9,30|10,00", agents: "Uhrzeit|9,55", want: "9:55"},
		{sites: "x|0900|1100", agents: "Departure time|0930|1015", want: "9:30|10:15"},
		{sites: "time|900|1100", agents: "time|=930|1445", want: "9:30|14:45"},
		{sites: day, agents: "x|9.30|1015", want: "9:30|10:15"},
		{sites: "time|9.30|10.00", agents: "time|9.50|9.75", want: "9.5|9.75"},
		{sites: "time (h)|9.30", agents: "time|9.45", want: "9.45 h"},
		{sites: "x|9.00", agents: "When (hh.mm)|9.50", want: "9:50"},
		{sites: "travel time|9.30", agents: "travel time|9.45", want: "9.45"},
		{sites: "km|9.30", agents: "km|9.45", want: "9.45 km"},
		{sites: "time|9.00", agents: "time|9.25|9.50", want: "!9:50|--day-starts|--unit"},
		{sites: "time|9.00", agents: "time|9.25|9.50", flags: oneDay, want: "9:25|9:50"},
		{sites: "time|9.00", agents: "time|9.25|9.50", flags: Flags{Unit: "h"}, want: "9.25 h|9.5 h"},
		{sites: "time|=9", agents: "time|=9.3|=9.45", want: "!--day-starts"},
		{sites: "time|=9", agents: "time|=9.5|=10", want: "9.5|10"},
		{sites: "time|100", agents: "time|137", want: "!1:30|--unit"},
		{sites: day, agents: "x|=9.5", want: "!hours with decimals"},

		{sites: dial, agents: "x|13:00|9:30|2:30", flags: oneDay, want: "1:00 PM|9:30 AM|2:30 AM"},
		{sites: dial, agents: "x|11:00 AM|1:30", want: `!"1:30"|1:30 AM or 1:30 PM`},
		{sites: day, agents: "x|12:15|2:00 PM", want: "!12:15 AM or 12:15 PM"},
		{sites: dial, agents: "x|11:00|1:30", want: `!"1:30"`},
		{sites: dial, agents: "x|09:30|14:00|3 PM", want: "9:30 AM|2:00 PM|3:00 PM"},

		{sites: "x|22:00|26:00", agents: "x|23:00|25:30", want: "23:00|25:30"},
		{sites: "x|22:00|1:00", agents: "x|23:00|0:30", want: "!midnight|--day-starts 11:00"},
		{sites: "x|22:00|1:00", agents: "x|23:00|0:30", flags: Flags{DayStarts: "12:00"}, want: "23:00|24:30"},
		{sites: "x|84:00|98:00", agents: "x|125:30:00|3 days, 2:05:00|PT90H30M|80h 15m|3.01:00:00", want: "125:30|74:05|90:30|80:15|73:00"},
	})
}

func TestRangesAndZones(t *testing.T) {
	const day, tokyo = "x|8:00|12:00", "x|07:00+09:00|15:00+09:00"
	checkLine(t, []lineCase{
		{sites: day, agents: "x|9:00-10:00|8:00-9:00|12:00 – 13:30", want: "9:30^|8:30^|12:45^"},
		{sites: day, agents: "x|9-11 am|11-1 pm|1:00 PM - 2:00 PM", want: "10:00^|12:00^|13:30^"},
		{sites: day, agents: "x|9h-10h30|9:00 to 9:20|11:00-1:00|9.00-9.30", want: "9:45^|9:10^|12:00^|9:15^"},
		{sites: "x|09:00-10:00|10:00-11:00", agents: "x|09:00-09:30", want: "9:15^"},
		{sites: "x|22:00|23:00", agents: "x|23:00-01:00", want: "24:00^"},
		{sites: "x|9:30 UTC", agents: "x|9:00-10:00", want: "!range|time zone"},
		{sites: "x|9:30 UTC", agents: "x|09:00-10:00|10:00-11:00", want: "!range|time zone"},
		{sites: "x|14:00-05:00", agents: "x|04:00-05:00|18:00Z", want: "4:00 UTC-05:00|13:00 UTC-05:00"},
		{sites: tokyo, agents: "x|22:00Z|23:15 GMT|10:30+0900|20:00-05:00", want: "7:00 UTC+09:00|8:15 UTC+09:00|10:30 UTC+09:00|10:00 UTC+09:00"},
		{sites: "x|18:00 UTC-8", agents: "x|03:00Z", want: "19:00 UTC-08:00"},
		{sites: "time (UTC+1)|9:00", agents: "time (UTC)|9:00|9:00+02:00", want: "10:00 UTC+01:00|8:00 UTC+01:00"},
		{sites: "time (UTC+1)|9:00", agents: "time|9:30", want: "9:30"},
		{sites: "x|04:00-0500", agents: "x|10:00Z", want: "5:00 UTC-05:00"},
		{sites: tokyo, agents: "x|9:00", want: "!time zone"},
		{sites: tokyo, agents: "x|9:00+25:00", want: "!time of day"},
	})
}

func TestWeekdays(t *testing.T) {
	const slots = "x|Mon 9:30|Wed 14:00"
	checkLine(t, []lineCase{
		{sites: slots, agents: "x|Tue 9:00|Monday, 2 pm", want: `!"Tue 9:00"|AM or`},
		{sites: slots, agents: "x|Tue 9:00|Di. 10.15|mercredi 9h|14:00 Thu|Fri 0930", want: "Tue 9:00|Tue 10:15|Wed 9:00|Thu 14:00|Fri 9:30"},
		{sites: "x|Thursday|Friday", agents: "x|Sábado|Sunday", want: "Sat 0:00|Sun 0:00"},
		{sites: slots, agents: "x|9:00", want: "!time of the week"},
		{sites: "x|9:00", agents: "x|Mon 9:00", want: "!has a weekday"},
		{sites: slots, agents: "x|Sun 9:00", want: "!--day-starts sun"},
		{sites: slots, agents: "x|Sun 9:00", flags: Flags{DayStarts: "Sun"}, want: "Sun 9:00"},
		{sites: slots, agents: "x|Monkey 9:00", want: "!time of the week"},
	})
}

func TestDates(t *testing.T) {
	const march = "date|2026-03-01|2026-03-09"
	checkLine(t, []lineCase{
		{sites: march, agents: "x|2026-03-04|5 March 2026|Mar 6, 2026|07.03.2026|2026/3/8", want: "2026-03-04|2026-03-05|2026-03-06|2026-03-07|2026-03-08"},
		{sites: march, agents: "x|4. März 2026|1er août 2026|5 de mayo de 2026|2026年3月4日", want: "2026-03-04|2026-08-01|2026-05-05|2026-03-04"},
		{sites: march, agents: "x|Wed, 4 Mar 2026|2026-03-05 (Thu)", want: "2026-03-04|2026-03-05"},
		{sites: march, agents: "x|Mon 2026-03-04", want: "!is a Wednesday"},
		{sites: march, agents: "x|03/04/2026", want: "!--date-order"},
		{sites: march, agents: "x|03/04/2026|03/14/2026", want: "2026-03-04|2026-03-14"},
		{sites: march, agents: "x|03/04/2026", flags: Flags{DateOrder: "dmy"}, want: "2026-04-03"},
		{sites: march, agents: "x|13/04/2026|04/14/2026", want: "!another order"},
		{sites: march, agents: "x|2026-02-30", want: "!calendar"},
		{sites: march, agents: "x|1700-01-01", want: "!1850 to 2095"},
		{sites: march, agents: "x|9:00", want: "!not a date"},
		{sites: march, agents: "x|2026-03-04|2026-03-04 14:30|4 Mar 2026 at 2:30 PM", want: "2026-03-04 0:00|2026-03-04 14:30|2026-03-04 14:30"},
		{sites: "x|2026-03-04T09:00+01:00", agents: "x|2026-03-04T23:30:00Z|2026-03-04T09:00-10:00", want: "2026-03-05 0:30 UTC+01:00|2026-03-04 20:00 UTC+01:00"},

		{sites: "date|2029-12-15", agents: "x|17/01/30|14/12/29", want: "2030-01-17|2029-12-14"},
		{sites: "date|1931-05-01", agents: "x|17/01/29", want: "1929-01-17"},
		{sites: "date|20-Dec-29", agents: "x|17-Jan-30", want: "2030-01-17"},
		{sites: "date|20-Dec-99", agents: "x|17-Jan-00", want: "2000-01-17"},
		{sites: "date|20-Dec-72", agents: "x|17-Jan-65", want: "1965-01-17"},
		{sites: march, agents: "x|26/03/04", want: "!in 2026|in 2004|--date-order ymd"},
		{sites: march, agents: "Date (MM/DD/YY)|03/04/26", want: "2026-03-04"},
		{sites: march, agents: "x|26/03/04", flags: Flags{DateOrder: "ymd"}, want: "2026-03-04"},

		{sites: "date|20261201|20270102", agents: "date|20261231|=20270104", want: "2026-12-31|2027-01-04"},
		{sites: march, agents: "x|20260304T0930|20260305T143005", want: "2026-03-04 9:30|2026-03-05 14:30:05"},
		{sites: "x|20260304T0900Z", agents: "x|20260304T120000+0200", want: "2026-03-04 10:00 UTC+00:00"},
		{sites: "date|20261201", agents: "date|20261301", want: "!calendar"},
		{sites: "position|20261201", agents: "position|20261231", want: "20261231"},
	})
}

func TestDistances(t *testing.T) {
	for _, tt := range []struct{ column, unit, want string }{
		{"length|12.5|0", "", "12.5|0 "},
		{"length (m)|1500|2 km", "", "1500|2000 m"},
		{"length_m|1500", "km", "1.5 km"},
		{"duration_s|90", "min", "1.5 min"},
		{"Minutes|90", "h", "1.5 h"},
		{"cost|90 s|2 min|1.5 hours", "", "0.025|0.033333333~|1.5 h"},
		{"duration|0:12:30|1 hour 5 mins|PT45S|2m 30s|20 min", "", "12.5|65|0.75|2.5|20 min"},
		{"duration|12:30", "", "!hours and minutes, or minutes and seconds"},
		{"duration (mm:ss)|12:30", "", "12.5 min"},
		{"duration (h:mm)|1:30", "", "90 min"},
		{"length|5 km|3", "", "!has no unit"},
		{"length|5 km|3 min", "", "!cannot be converted"},
		{"length|-1", "", "!negative"},
		{"length|far", "", "!not a distance"},
	} {
		c, cells := observe(Distance, tt.column)
		SettleMarks(Options{}, LikelyPoint, c)
		r := c.Distances(tt.unit)
		got, err := readAll(cells, func(c Cell) (string, error) {
			x, note, err := r.Read(c)
			return noted(x.String(), note), err
		})
		expect(t, tt.column, got+" "+r.Unit(), err, tt.want)
	}
}

func TestOpenToOneCell(t *testing.T) {
	for column, want := range map[string]bool{
		"km|1.250|2.5":                       true,
		"km|1.250|2.5|3.5":                   false,
		"km|9.30|12":                         false,
		"time|9.30|12":                       true,
		"date|03/04/2026|13/04/2026":         true,
		"date|03/04/2026|13/04/2026|14/4/26": false,
	} {
		if c, _ := observe(Position, column); c.OpenToOneCell(Options{}) != want {
			t.Errorf("%s: want %v", column, want)
		}
	}
}

func TestAlone(t *testing.T) {
	for _, tt := range []struct{ sites, text, want string }{
		{"km|1,5", "2.500", "2.5 km"},
		{"km|1", "300 m", "0.3 km"},
		{"time|9.30", "10.15", "10:15"},
		{"time|9 AM", "1:30", "1:30 AM"},
		{"time|9:00", "soon", "!time of day"},
	} {
		sites, _ := observe(Position, tt.sites)
		f, err := NewFrame(Options{}, "", sites, nil)
		if err != nil {
			t.Fatal(err)
		}
		x, err := f.Read(Cell{Text: tt.text})
		expect(t, tt.text, f.Position(x), err, tt.want)
	}
	for text, want := range map[string]string{"2.5": "2.5", "300 m": "0.3", "-1": "", "2 min": "", "2 km!": ""} {
		if x, ok := ParseLength(text, "km"); ok != (want != "") || ok && x.String() != want {
			t.Errorf("ParseLength(%q) = %v, %v; want %q", text, x, ok, want)
		}
	}
}
