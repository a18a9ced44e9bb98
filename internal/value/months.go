package value

import "strings"

// The names in English, German, French, Spanish, Italian, Dutch and Portuguese,
// without accents.
var (
	monthNames = []string{
		"january januar janvier enero gennaio januari janeiro",
		"february februar fevrier febrero febbraio februari fevereiro",
		"march marz mrz mars marzo maart mrt marco",
		"april avril abril aprile",
		"may mai mayo maggio mei maio",
		"june juni juin junio giugno junho",
		"july juli juillet julio luglio julho",
		"august aout agosto augustus",
		"september septembre septiembre settembre setembro",
		"october oktober octobre octubre ottobre outubro",
		"november novembre noviembre novembro",
		"december dezember decembre diciembre dicembre dezembro", //nolint:misspell // French
	}
	weekdayNames = []string{
		"monday montag lundi lunes lunedi maandag segunda-feira",
		"tuesday dienstag mardi martes martedi dinsdag terca-feira",
		"wednesday weds mittwoch mercredi miercoles mercoledi woensdag quarta-feira",
		"thursday donnerstag jeudi jueves giovedi donderdag quinta-feira",
		"friday freitag vendredi viernes venerdi vrijdag sexta-feira",
		"saturday samstag sonnabend samedi sabado sabato zaterdag",
		"sunday sonntag dimanche domingo domenica zondag",
	}
	// shortWeekdays has the two-letter forms of English and German.
	shortWeekdays = map[string]int8{
		"mo": 1, "tu": 2, "di": 2, "we": 3, "mi": 3, "th": 4, "do": 4, "fr": 5, "sa": 6, "su": 7,
		"so": 7,
	}

	months   = abbreviations(monthNames)
	weekdays = abbreviations(weekdayNames)
)

// abbreviations numbers the lists from 1, and maps each start of a name, of
// three letters or more, to its list. One that two lists share maps to 0.
func abbreviations(lists []string) map[string]int8 {
	numbers := map[string]int8{}
	for i, list := range lists {
		for name := range strings.FieldsSeq(list) {
			for end := 3; end <= len(name); end++ {
				number := int8(i + 1)
				if other, taken := numbers[name[:end]]; taken && other != number {
					number = 0
				}
				numbers[name[:end]] = number
			}
		}
	}
	return numbers
}

func monthNumber(name string) int { return int(months[withoutAccents(name)]) }

func weekdayNumber(name string) int8 {
	return max(shortWeekdays[name], weekdays[withoutAccents(name)])
}
