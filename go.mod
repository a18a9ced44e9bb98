module github.com/truesite/truesite

go 1.26
