package input

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/testkit"
)

func encoded(e encoding.Encoding, s string) string { return testkit.Must(e.NewEncoder().String(s)) }

const needy = "position,needs\n1,Bäder\n2,Café\n"

var tables = []reading{
	{name: "plain", file: "name,position,weight\nA,1.5,2\nB,3,1\n", want: "1.5*2; 3"},
	{name: "tabs and CRLF", file: "name\tposition\r\nA\t1.5\r\nB\t3", want: "1.5; 3"},
	{name: "bars and CR", file: "name|position\rA|1.5\rB|3\r", want: "1.5; 3"},
	{name: "spaces", file: "position weight\n1.5  2\n3 1\n", want: "1.5*2; 3"},
	{name: "a hint of the separator", file: "sep=;\nname;position\nA;1,5\n", want: "1.5"},
	{name: "quotes", file: "\"name\",\"position\"\n\"A, \"\"the\"\"\nfirst\",\"1.5\"\n", want: "1.5"},
	{name: "header variants", file: " NAME , Position (km) ,Population\nA,1,2\n", want: "1 km*2"},
	{name: "trailing separators", file: "position,weight,,\n1,2,,\n,,,\n", want: "1*2"},
	{name: "a title", file: "Survey of 2026\n\nname,position\nA,1\n\nB,2\n", want: "1; 2", warns: "line 1|title"},
	{name: "totals", file: "name,position,weight\nA,1,2\nB,2,3\nTotal,,5\n", want: "1*2; 2*3", warns: "line 4|totals"},
	{name: "totals of every column", file: "name,position,weight\nA,1,2\nB,2,3\nSum,3,5\n", want: "1*2; 2*3", warns: "totals"},
	{name: "totals without a label", file: "position,weight\n1,2\n2,3\n,5\n", want: "1*2; 2*3", warns: "totals"},
	{name: "totals that do not add up", file: "name,position,weight\nA,1,2\nB,2,3\nTotal,9,9\n", refused: "line 4|not the sum"},
	{name: "a place called Total", file: "name,position\nTotal,1\nB,2\n", want: "1; 2", warns: "kept"},
	{name: "two exports joined", file: "name,position\nA,1\nname,position\nB,2\n", want: "1; 2", warns: "line 3|header"},
	{name: "no header", file: "1\n2.5\n", want: "1; 2.5"},
	{name: "no header, with names", file: "A,1\nB,2.5\n", want: "1; 2.5", warns: "no header"},
	{name: "no header, two numbers", file: "1,5\n2,7\n", refused: "--column position=1|--decimal comma"},
	{name: "no header, decimal commas", file: "1,5\n2,7\n", options: Options{Decimal: "comma"}, want: "1.5; 2.7"},
	{name: "columns by number", file: "1,5\n2,7\n", options: Options{Columns: []string{"position=2", "weight=1"}}, want: "5; 7*2"},
	{name: "an unknown header", file: "who,where\nA,1\n", refused: `"where"|--column position=`},
	{name: "two positions", file: "km,mile\n1,2\n", refused: `"km"|"mile"|--column`},
	{name: "an unused column", file: "position,households\n1,20\n", want: "1", warns: `"households"|--column`},
	{name: "a column that is not there", file: "position\n1\n", options: Options{Columns: []string{"weight=size"}}, refused: "size|names no column"},
	{name: "a name twice", file: "name,position\nAnn,1\n ann,2\n", want: "1; 2", warns: "line 3|line 2|twice"},
	{name: "the name of a site", file: "location\nmill\n3\n", options: Options{SiteList: "Mill=2,Quay=7"}, want: "2; 3"},
	{name: "a long row", file: "name,position\nA,1,5\n", refused: `line 2|"5"`},
	{name: "a short row", file: "position,weight\n1,2\n3\n", refused: "line 3|weight is blank"},
	{name: "an open quote", file: "name,position\nA,1\n\"B,2\nC,3\n", refused: "line 3|quote"},
	{name: "lines after a quoted break", file: "name,position\n\"A\nB\",1\nC,x\n", refused: `line 4|"x"`},
	{name: "empty", file: "\n\n", refused: "empty"},
	{name: "only a header", file: "position\n", refused: "no agents"},
	{name: "only weight 0", file: "position,weight\n1,0\n", refused: "weight 0"},
	{name: "binary", file: "\x7fELF\x02\x01\x01\x00\x00\x00", refused: "not a text file"},
	{name: "a long cell", file: "name,position\n" + strings.Repeat("x", format.MaxCell+1) + ",1\n", refused: "line 2|64 KiB"},
	{name: "a long line", file: "position\n" + strings.Repeat("1", 2*format.MaxLine), refused: "line 2|limit"},
	{name: "too many agents", file: "1\n2\n3\n", options: Options{Limits: Limits{Agents: 2}}, refused: "line 3|limit of 2"},

	{name: "UTF-8 with a mark", file: "\ufeff" + needy, want: "1/Bäder; 2/Café"},
	{name: "UTF-16", file: encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), needy), want: "1/Bäder; 2/Café"},
	{name: "UTF-16 without a mark", file: encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), needy), want: "1/Bäder; 2/Café"},
	{name: "Windows-1252", file: encoded(charmap.Windows1252, needy), want: "1/Bäder; 2/Café", warns: "line 2|--encoding"},
	{name: "Shift JIS", file: encoded(japanese.ShiftJIS, "position,needs\n1,駅\n2,港\n"), options: Options{Encoding: "shift_jis"}, want: "1/駅; 2/港"},
	{name: "broken UTF-8", file: needy + "3,\xff\n", refused: "line 4|--encoding"},
	{name: "a stray byte", file: "position,needs\n1,A\xff\n2,Café\n", refused: "line 2|--encoding"},
	{name: "an unknown encoding", file: needy, options: Options{Encoding: "klingon"}, refused: "klingon"},
}

func TestTables(t *testing.T) { check(t, tables) }

var numbers = []reading{
	{name: "decimal commas", file: "position;weight\n1,5;1.250\n2,25;3\n", want: "1.5*1250; 2.25*3"},
	{name: "grouped thousands", file: "position,weight\n1.5,\"1,250\"\n\"1,002.5\",3\n", want: "1.5*1250; 1002.5*3"},
	{name: "other groupings", file: "position;weight\n1 200,5;1'000\n1\u202f300;12,34,567\n", want: "1200.5*1000; 1300*1234567"},
	{name: "settled by a later row", file: "name;position\nA;1,250\nB;2,5\n", want: "1.25; 2.5"},
	{name: "ambiguous", file: "name;position\nA;1,250\nB;2,500\n", refused: `line 2|"1,250"|--decimal`},
	{name: "settled by the flag", file: "name;position\nA;1,250\n", options: Options{Decimal: "point"}, want: "1250"},
	{name: "two styles", file: "name;position\nA;1,5\nB;2.5\n", refused: `line 3|"2.5"`},
	{name: "signs and exponents", file: "position\n−1.5\n+2\n1.5E+2\n.5\n", want: "-1.5; 2; 150; 0.5"},
	{name: "chainage", file: "chainage\n12+345\nK1+050.5\n", want: "12.345 km; 1.0505 km"},
	{name: "units are converted", file: "position\n1.5 km\n500 m\n1 mile\n", options: Options{Unit: "km"}, want: "1.5 km; 0.5 km; 1.609344 km"},
	{name: "units of the sites", file: "position (m)\n1500\n", options: Options{Sites: file("s.csv", "km\n1\n2\n")}, want: "1.5 km"},
	{name: "a bare number among units", file: "position\n1 km\n500 m\n3\n", options: at("0 km,5 km"), refused: "line 4|--unit"},
	{name: "length and time", file: "position\n1 km\n5 min\n", options: at("0 km,5 km"), refused: "cannot be converted"},
	{name: "an unknown unit", file: "position\n3 leagues\n", refused: `"3 leagues"`},
	{name: "rounding", file: "position\n0.1234567891\n0.30000000000000004\n", want: "0.123456789; 0.3", warns: "rounded|2 times"},
	{name: "NaN", file: "position\n1\nNaN\n", refused: `line 3|"NaN"`},
	{name: "infinity", file: "position\nInf\n", refused: `"Inf"`},
	{name: "hexadecimal", file: "position\n0x10\n", refused: `"0x10"`},
	{name: "a range", file: "position\n3-5\n", refused: `"3-5"`},
	{name: "too far", file: "position\n4000000000.1\n", refused: "line 2|4000000000"},
	{name: "a negative weight", file: "position,weight\n1,-2\n", refused: `line 2|"-2"|negative`},
	{name: "a percentage", file: "position,weight\n1,20%\n", refused: `"20%"`},
	{name: "a multiplier", file: "position,weight\n1,2k\n", refused: `"2k"`},
	{name: "too heavy together", file: "position,weight\n1,3e12\n2,3e12\n", refused: "line 3|limit"},
	{name: "half a place", file: "1\n", options: Options{Sites: file("s.csv", "position,capacity\n1,1.5\n")}, refused: "s.csv, line 2|whole"},
	{name: "too few sites", file: "1\n", options: Options{SiteList: "5"}, refused: "--sites|too few sites"},
	{name: "a gap in a list", file: "1\n", options: Options{SiteList: "5,,6"}, refused: "item 2|blank"},
}

func TestNumbers(t *testing.T) { check(t, numbers) }

var needCases = []reading{
	{name: "joiners", file: "position\tneeds\n1\tA\n2\tB\n3\tA+B\n4\tB and A\n5\tA & B\n6\tA|B\n7\tALL\n", want: "1/A; 2/B; 3; 4; 5; 6; 7"},
	{name: "default names", file: "position,needs\n1,f2\n2,F2\n", want: "1/F2; 2/F2"},
	{name: "blank", file: "position,needs\n1,F1\n2,\n", want: "1/F1; 2", warns: "line 3|every facility"},
	{name: "Google Forms", file: "position,needs\n1,Clinic\n2,\"Clinic, Library\"\n3,Library\n", want: "1/Clinic; 2; 3/Library"},
	{name: "Microsoft Forms", file: "position,needs\n1,Clinic;\n2,\"Arts, crafts;Clinic;\"\n3,\"Arts, crafts;\"\n", want: "1/Clinic; 2; 3/Arts, crafts"},
	{name: "a comma in a name", file: "position,needs\n1,\"Arts, crafts\"\n2,\"Arts, crafts, Clinic\"\n3,Clinic\n", want: "1/Arts, crafts; 2; 3/Clinic", warns: "--facilities"},
	{name: "a comma, named", file: "position,needs\n1,\"Arts, crafts\"\n", options: Options{Facilities: []string{"Arts, crafts;Clinic"}}, want: "1/Arts, crafts"},
	{name: "one name in another", file: "position,needs\n1,Clinic\n2,Dental Clinic\n3,\"Dental Clinic, Clinic\"\n", want: "1/Clinic; 2/Dental Clinic; 3"},
	{name: "and in a name", file: "position,needs\n1,Park and Ride\n2,Park\n3,\"Park, Park and Ride\"\n", options: Options{Facilities: []string{"Park,Park and Ride"}}, want: "1/Park and Ride; 2/Park; 3"},
	{name: "a misspelling", file: "position,needs\n1,Clinic\n2,Library\n3,Library\n4,Clinic\n5,Librery\n", refused: `line 6|"Librery"`},
	{name: "an unknown facility", file: "position,needs\n1,Pool\n", options: Options{Facilities: []string{"A,B"}}, refused: `line 2|"Pool"|"A", "B"`},
	{name: "nothing", file: "position,needs\n1,A\n2,none\n", refused: `line 3|"none"`},
	{name: "three for all", file: "position,needs\n1,A+B+C\n2,all\n", want: "1; 2"},
	{name: "some of three", file: "position,needs\n1,A\n", options: Options{Facilities: []string{"A,B,C"}}, want: "1/A"},
}

func TestNeeds(t *testing.T) { check(t, needCases) }

func at(list string) Options { return Options{SiteList: list} }

var times = []reading{
	{name: "clocks", file: "time\n9:15 AM\n12 am\n1 pm\n14:30:05\nnoon\n", options: Options{SiteList: "8:00,12:00", DayStarts: "0:00"}, want: "9:15; 0:00; 13:00; 14:30:05; 12:00"},
	{name: "in the sites' form", file: "time\n13:00\n", options: at("8 AM,2 PM"), want: "1:00 PM"},
	{name: "past 24:00", file: "time\n23:00\n25:30\n", options: at("22:00,26:00"), want: "23:00; 25:30"},
	{name: "across midnight", file: "time\n23:00\n0:30\n", options: at("22:00,1:00"), refused: "midnight|--day-starts"},
	{name: "the night after", file: "time\n23:00\n0:30\n", options: Options{SiteList: "22:00,1:00", DayStarts: "12:00"}, want: "23:00; 24:30"},
	{name: "no such minute", file: "time\n9:75\n", options: at("8:00,12:00"), refused: `"9:75"`},
	{name: "a number among times", file: "time\n9\n", options: at("8:00,12:00"), refused: "time of day"},
	{name: "a time among numbers", file: "time\n9:00\n", refused: "is a time"},
	{name: "dates", file: "date\n2026-03-04\n5 March 2026\n\"Mar 6, 2026\"\n07.03.2026\n", options: at("2026-03-01,2026-03-09"), want: "2026-03-04; 2026-03-05; 2026-03-06; 2026-03-07"},
	{name: "day or month", file: "date\n03/04/2026\n", options: at("2026-03-01,2026-03-09"), refused: "line 2|--date-order"},
	{name: "month by a later row", file: "date\n03/04/2026\n03/14/2026\n", options: at("2026-03-01,2026-03-09"), want: "2026-03-04; 2026-03-14"},
	{name: "day by the flag", file: "date\n03/04/2026\n", options: Options{SiteList: "2026-03-01,2026-03-09", DateOrder: "dmy"}, want: "2026-04-03"},
	{name: "both orders", file: "date\n13/04/2026\n04/14/2026\n", options: at("2026-03-01,2026-03-09"), refused: "line 3|another order"},
	{name: "no such day", file: "date\n2026-02-30\n", options: at("2026-03-01,2026-03-09"), refused: "calendar"},
	{name: "zones", file: "time\n2026-03-04T12:00:00Z\n", options: at("2026-03-04T09:00+01:00,2026-03-04T15:00+01:00"), want: "2026-03-04 13:00 UTC+01:00"},
	{name: "one zone missing", file: "time\n2026-03-04 12:00\n", options: at("2026-03-04T09:00+01:00,2026-03-04T15:00+01:00"), refused: "time zone"},
}

func TestTimes(t *testing.T) { check(t, times) }

var instances = []reading{
	{name: "bare", file: `{"sites": [0, 1], "agents": [0.1, 1e1]}`, want: "0.1; 10"},
	{name: "whole", file: `{"facilities": ["A, B", "A"], "unit": "km", "sites": [{"name": "Mill", "position": 1, "capacity": 2}],
		"agents": [{"position": "Mill", "needs": ["A, B"], "weight": 40}, {"position": 2, "needs": ["A", "A, B"]}]}`, want: "1 km/A, B*40; 2 km"},
	{name: "seconds", file: `{"axis": "clock", "sites": [0, 60], "agents": [3600, "9:30"]}`, want: "1:00; 9:30"},
	{name: "a list of agents", file: `[1, {"position": 2, "weight": 3}]`, want: "1; 2*3"},
	{name: "a misspelt key", file: "{\"sites\": [0, 1],\n\"agents\": [{\"position\": 1,\n\"wieght\": 2}]}", refused: `line 3|"wieght"`},
	{name: "a key twice", file: `{"sites": [0, 1], "agents": [1], "agents": [2]}`, refused: "twice"},
	{name: "no position", file: `{"sites": [0, 1], "agents": [{"name": "A"}]}`, refused: "no position"},
	{name: "null", file: `{"sites": [0, 1], "agents": [1, null]}`, refused: "position is blank"},
	{name: "no needs at all", file: `{"sites": [0, 1], "agents": [{"position": 1, "needs": []}]}`, refused: `"[]"`},
	{name: "a weight of null", file: `{"sites": [0, 1], "agents": [{"position": 1, "weight": null}]}`, refused: "weight"},
	{name: "cut short", file: "{\"sites\": [0, 1],\n\"agents\": [1,", refused: "line 2|JSON"},
	{name: "too deep", file: strings.Repeat("[", 100), refused: "nesting"},
}

func TestInstances(t *testing.T) { check(t, instances) }
