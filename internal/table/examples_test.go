package table

import (
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/format"
)

const people = "Ann,1,Clinic\nBo,2,Clinic\nCy,3,Library\n"

var headers = []example{
	{name: "one row", file: "name,km,needs\n" + people, columns: "name|km|needs"},
	{name: "none", file: people, columns: "column 1|column 2|column 3"},
	{name: "unknown", file: "Survey\nwho,where,what\n" + people, columns: "who|where|what", skipped: "1 title"},
	{name: "spare separators", file: "name,km,needs,,\nAnn,1,Clinic,,,,\n", columns: "name|km|needs"},
	{name: "thousands of empty columns", file: "km" + strings.Repeat(",", 20_000) + "\n1\n", columns: "km"},
	{name: "named separator", file: "sep=;\nname;km\nAnn;1\n", columns: "name|km"},
	{
		name: "titles", file: "Valley survey\nMay, by post\nname,km,needs\n" + people,
		columns: "name|km|needs", skipped: "1 title, 2 title", warns: `line 1: "Valley survey" is above`,
	},
	{name: "a title with a known word", file: "Distance,12\n\nkm,who\n1,Ann\n", skipped: "1 title"},
	{name: "keys and values", file: "Date,2026-05-01\nname,km\nBo,2\n", skipped: "1 title"},
	{name: "data above", file: "Ann,1\nname,km\nBo,2\n", refused: "line 1: this looks like data"},
	{name: "a long row", file: "name,km\nAnn,1,5\n", refused: `line 2: the row has 3 cells and the header 2, so "5"`},
	{
		name: "joined files", file: "name,km\n,(km)\nAnn,1\nname,km\n,(km)\nBo,2\n",
		skipped: "2 header, 4 repeated header, 5 repeated header", warns: "line 4: the header stands again",
	},
	{
		name: "questions", file: "name,km,needs\nWho are you?,Where do you live?,What do you need?\n" + people,
		columns: "name|km|needs", skipped: "2 labels", warns: "line 2: a row of labels",
	},
	{name: "labels", file: "name,km,needs\nNom,Distance en km,Besoins\n" + people, skipped: "2 labels"},
	{
		name: "labels in sentences", skipped: "2 labels",
		file: "name,km,needs\nVoller Name,Entfernung vom alten Rathaus,Gewünschte Angebote\n" + people,
	},
	{
		name: "known labels under codes", file: "V1,V2,V3\nName,Position,Needs\n" + people,
		columns: "Name|Position|Needs", skipped: "1 header",
	},
	{
		name: "labels and a constant", skipped: "2 labels",
		file: "name,km,population,wave\nName?,Where do you live?,How many are you?,A\nAnn,1,2,A\nBo,2,2,A\n",
	},
	{name: "no units", file: "name,km,population\n,-,-\nAnn,1,2\n", skipped: "2 labels"},
	{name: "psql", file: " name | km\n------+----\n Ann  |  1\n Bo   |  2\n(2 rows)\n", skipped: "2 labels, 5 note"},
	{
		name: "Markdown", file: "```\n| name | km |\n|---|--:|\n| Ann | 1 |\n| Bo | 2 |\n```\n",
		columns: "|name|km", skipped: "1 title, 3 labels, 6 note",
	},
	{name: "an answer in words", file: "name,km,needs\nDi Ng,near the old mill,Clinic\n" + people},
	{name: "a rare answer in words", file: "name,km,needs\nDi Ng,near the old mill,both\n" + people},
	{name: "an unsure answer", file: "name,km,needs\nDi,the mill?,both\n" + people},
	{name: "an answer with a unit", file: "name,km,needs\nDi,about 3 km,both\n" + people},
	{name: "a site's name", file: "name,km,needs\nDi,Mill,both\n" + people},
	{name: "a site's name and a rare need", file: "name,km,needs\nDi,Mill,Pool\n" + people},
	{name: "rare choices", file: "location,needs\nOld Town,Dental care\nQuay,A\nQuay,A\n"},
	{name: "a slip and a rare need", file: "name,km,needs\nDi,far,Pool\n" + people},
	{name: "two slips", file: "name,km,population\nDi,far,many\nBo,2,3\n"},
	{name: "short labels", file: "name,km,needs\nRespondent,How far,Services\n" + people, skipped: "2 labels"},
	{name: "unknown numbers", file: "name,km,population\nDi,n/a,unknown\nBo,2,3\n"},
	{name: "labels in Japanese", file: "name,km,needs\n名前,距離,希望\n" + people, skipped: "2 labels"},
	{name: "types", file: "name,km,population\nstring,float,integer\nBo,2,3\n", skipped: "2 labels"},
	{
		name: "years", file: "km,Count,\n,2010,2020\n1,5,6\n", skipped: "2 header",
		columns: "km|2010<Count/2010>|2020<Count/2020>",
	},
	{
		name: "merged cells filled in", file: "name,km,Q,Q\nname,km,A,B\nAnn,1,1,0\n", skipped: "2 header",
		columns: "name|km|A<Q/A>|B<Q/B>",
	},
	{
		name: "a group's total", file: "km,Population,\n,Men,Total\n1,5,9\n", skipped: "2 header",
		columns: "km|Men<Population/Men>|Population<Population/Total>",
	},
	{name: "no answer", file: "name,km,needs\nDi,,\n" + people},
	{
		name: "units", file: "name,distance,population\n,m,people\nAnn,1,2\nBo,3,4\n",
		columns: "name|distance (m)|population", skipped: "2 header",
	},
	{name: "units in brackets", file: "position\n[km]\n1\n2\n", columns: "position (km)", skipped: "2 header"},
	{
		name: "hashtags", file: "Ort,km,Leute\n#loc +name,,#population\nAnn,1,2\n",
		columns: "name|km|population", skipped: "2 header",
	},
	{
		name: "only hashtags are known", file: "Ort,Lage,Leute\n#loc+name,#geo+km,#population\nAnn,1,2\n",
		columns: "name|km|population", skipped: "2 header",
	},
	{
		name: "Qualtrics", columns: "Id|Q1|Q2", skipped: "2 header, 3 header",
		file: "Id,Q1,Q2\nId,Home,Services\n" + strings.Repeat(`"{""ImportId"":""x""}",`, 3) + "\n" + people,
	},
	{
		name: "Qualtrics unknown", columns: "Id|Q7|Q8", skipped: "2 header, 3 header",
		file: "Id,Q7,Q8\nId,Home,Services\n" + strings.Repeat(`"{""ImportId"":""x""}",`, 3) + "\n" + people,
	},
	{
		name: "SurveyMonkey", skipped: "2 header",
		file:    "Id,km,Which?,,Age\n,Open-Ended Response,Clinic,Library,Response\n7,1,Clinic,,30\n8,2,,Library,40\n",
		columns: "Id|km|Clinic<Which?/Clinic>|Library<Which?/Library>|Age",
	},
	{
		name: "SurveyMonkey unknown", skipped: "2 header",
		file:    "Id,Where?,Which?,\n,Open-Ended Response,Clinic,Library\n7,1,Clinic,\n8,2,,Library\n",
		columns: "Id|Where?|Clinic<Which?/Clinic>|Library<Which?/Library>",
	},
	{
		name: "groups above", file: ",,Wants,,Has,\nname,km,Pool,Gym,Pool,Gym\nAnn,1,x,,,x\n", skipped: "1 header",
		columns: "name|km|Wants: Pool<Wants/Pool>|Wants: Gym<Wants/Gym>|Has: Pool<Has/Pool>|Has: Gym<Has/Gym>",
	},
	{
		name: "a known group", file: "Name,Location,,Population\n,km,Bank,\nAnn,1,left,5\nBo,2,left,6\n",
		columns: "Name|km<Location/km>|Bank<Location/Bank>|Population", skipped: "2 header",
	},
	{
		name: "merged cells", file: "Name,km,Count,\nName,km,2010,2020\nAnn,1,5,6\n", skipped: "2 header",
		merged:  []format.Area{{FirstLine: 1, LastLine: 2}, {FirstLine: 1, LastLine: 1, FirstColumn: 2, LastColumn: 3}},
		columns: "Name|km|2010<Count/2010>|2020<Count/2020>",
	},
	{
		name: "a merged title", file: "Survey\nname,km,needs\n" + people, skipped: "1 title",
		merged: []format.Area{{FirstLine: 1, LastLine: 1, LastColumn: 2}},
	},
	{
		name: "options in one row", file: "km,Q [A],Q [B],use/A,use/B,a/b\n1,1,0,1,0,3\n",
		columns: "km|Q [A]<Q/A>|Q [B]<Q/B>|use/A<use/A>|use/B<use/B>|a/b",
	},
	{
		name: "choices beside a text", file: "km,Q - Selected Choice,Q - Other - Text\n1,A,\n",
		columns: "km|Q - Selected Choice|Q - Other - Text",
	},
	{name: "a wide table", file: "Minutes by bus\n,Mill,Quay\nAnn,3,8\nBo,4,2\n", columns: "|Mill|Quay", skipped: "1 title"},
	{name: "no values", file: "Links\nfrom,to\na,b\nb,c\n", columns: "from|to", skipped: "1 title"},
}

func TestHeaders(t *testing.T) { check(t, headers) }

const villages = "name,km,population\nAsh,1,300\nElm,3,250\n"

var totals = []example{
	{name: "no place", file: villages + "Total,,550\n", skipped: "4 totals", warns: "line 4: a totals row"},
	{name: "every column", file: villages + "SUM:,4,550\n", skipped: "4 totals"},
	{name: "no label", file: villages + ",,550\n", skipped: "4 totals"},
	{name: "no label, every column", file: villages + ",4,550\n", skipped: "4 totals"},
	{name: "no word for it", file: villages + "Valley,,550\n", skipped: "4 totals"},
	{name: "no name, and no sum", file: villages + ",5,550\n"},
	{name: "in the place's column", file: "km,population\n1,2\n3,4\nGesamt,6\n", skipped: "4 totals"},
	{name: "in the last column", file: "km,population,note\n1,2,\n3,4,\n4,6,Upper total\n", skipped: "4 totals"},
	{name: "in the needs", file: "km,needs,population\n1,A,2\n3,B,4\n4,Subtotal,6\n", skipped: "4 totals"},
	{name: "in Japanese", file: villages + "北部小計,4,550\n", skipped: "4 totals"},
	{
		name: "nested", skipped: "4 totals, 6 totals, 7 totals, 10 totals, 11 totals", warns: "(5 times in all)",
		file: villages + "North total,4,550\nFir,5,10\nTotal east,5,10\nUpper (total),9,560\n" +
			"Oak,6,1\nYew,7,2\nSouth subtotal,13,3\nGrand total,22,563\n",
	},
	{
		name: "grouped digits", skipped: "4 totals",
		file: "name;km;population\nAsh;1,5;1.300\nElm;3,25;950\nNord Summe;9;2.250\n",
	},
	{name: "above its rows", file: "name,km,population\nTotal,4,550\nAsh,1,300\nElm,3,250\n", skipped: "2 totals"},
	{name: "other words", file: villages + "All villages,4,550\nFir,5,1\nOak,6,2\nSüdsumme,11,3\n", skipped: "4 totals, 7 totals"},
	{name: "decorated", file: villages + "** Total **,4,550\n", skipped: "4 totals"},
	{name: "headings with sums", file: "name,km,population\nN,,3\nA,1,1\nB,2,2\nS,,9\nC,3,4\nD,4,5\n", skipped: "2 totals, 5 totals"},
	{name: "only the sums", file: villages + "Fir,5,1\nValley,9,551\n", warns: "line 5: a row shows the sums"},
	{name: "sums by chance", file: "name,km,population\nA,1,10\nB,2,20\nC,3,30\n"},
	{name: "a whole above its parts", file: "name,km,population\nWhole valley,2,550\nAsh,1,300\nElm,3,250\n", skipped: "2 totals"},
	{name: "a small sum by chance", file: "name,km,population\nA,1,1\nB,2,1\nTotal Fitness,7,2\n", warns: "was kept"},
	{name: "a place with the word", file: villages + "Total Wood,9,80\n", warns: "was kept"},
	{name: "a place at the sum of the places", file: villages + "Total Wood,4,80\n"},
	{name: "a place as large as the one before", file: "name,km,population\nAsh,1,80\nTotal Wood,4,80\n"},
	{name: "a place that starts alike", file: villages + "Totalby,4,550\n"},
	{name: "a place without its position", file: villages + "Total Wood,,80\n"},
	{name: "a person with needs", file: "name,km,needs\nAnn,1,A\nBo,2,B\nKim Sum,3,A\n"},
	{name: "a place called Total", file: villages + "Total,9,80\nOak,6,1\n", warns: "line 4: a row is named like"},
	{
		name: "a sum under the wrong mark", refused: "line 4: the last row",
		file: "name,km,population\nA,19,3\nB,14.55,4\nSum,19,1\n",
	},
	{name: "a wrong sum", file: villages + "Total,9,80\n", refused: `line 4: the last row is called "Total"`},
	{name: "a wrong sum above a note", file: villages + "Total,9,80\nSource: us\n", refused: "line 4: the last row"},
	{name: "an average", file: villages + "Average,2,275\n", refused: `line 4: the last row is called "Average"`},
	{name: "a word in every row", file: "sex,km,population\nTotal,1,1\nTotal,2,1\nTotal,5,2\nTotal,6,9\n"},
}

func TestTotals(t *testing.T) { check(t, totals) }

var notes = []example{
	{
		name: "source and note", file: villages + "Source: parish count\nNote: rounded\n",
		skipped: "4 note, 5 note", warns: "line 4: a note was skipped (2 times in all)",
	},
	{name: "split at commas", file: villages + "Source: count, 2021, table 4, page 2\n", skipped: "4 note"},
	{name: "after a gap", file: villages + "\nMade up\nSums may differ a little, as ever\n", skipped: "5 note, 6 note"},
	{name: "after totals", file: villages + "Total,,550\nProvisional\n", skipped: "4 totals, 5 note"},
	{name: "a sentence", file: villages + "All figures are rounded\n", skipped: "4 note"},
	{name: "footnotes", file: villages + "* estimated\n1) from May\n", skipped: "4 note, 5 note"},
	{name: "under the places", file: "km,population\n1,2\n\n1) from May\n", skipped: "4 note"},
	{name: "under one column", file: "km\n1\n2\nQuelle: Amt\n", skipped: "4 note"},
	{name: "under times", file: "position\nTue 9:00\nTue 9:30\n\nTue is a market day\n", skipped: "5 note"},
	{name: "a comment", file: villages + "# moved\nOak,6,1\n", skipped: "4 comment"},
	{
		name: "a heading across", file: villages + "South\nOak,6,1\n", skipped: "4 note",
		merged: []format.Area{{FirstLine: 4, LastLine: 4, LastColumn: 2}},
	},
	{name: "keys and values", file: villages + "\nExported by,Ann\nDate,2026-05-01\n", skipped: "5 note, 6 note"},
	{name: "a source in cells", file: villages + "Source,parish count,2021\n", skipped: "4 note"},
	{name: "somebody after a gap", file: villages + "\nAna de Souza,,\n"},
	{name: "somebody without a place", file: villages + "Oak,,\n"},
	{name: "a long name without a place", file: villages + "Ana Maria de Souza,,\n"},
	{name: "the same between blank lines", file: "name,km\n\nAsh,1\n\nElm,2\n\nFir,3\n\nOak,\n"},
	{name: "a place in words", file: "km,population\n1,2\nnext to the old mill\n"},
	{name: "a site's name after a gap", file: "km,population\n1,2\n\nMill\n"},
	{name: "a sentence among the data", file: villages + "\nThese came by post\nOak,6,1\n"},
	{name: "a full row", file: villages + "Note: east,6,1\n"},
	{name: "a village called Source", file: villages + "Source,6,1\n"},
}

func TestNotes(t *testing.T) { check(t, notes) }
