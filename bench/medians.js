// medians.js FILE COLUMN...
//
// Takes the median of each column for each need in a CSV file with DuckDB, and
// prints the seconds that the query alone took. The medians are unweighted,
// which is less work than truesite does, and so favours DuckDB.

import process from "node:process";
import { DuckDBInstance } from "@duckdb/node-api";

const [file = "", ...columns] = process.argv.slice(2);
const medians = columns.map((column) => `median(${column})`).join(", ");
const query = `SELECT needs, ${medians} FROM read_csv($1) GROUP BY needs`;

const connection = await (await DuckDBInstance.create()).connect();
const start = process.hrtime.bigint();
const result = await connection.runAndReadAll(query, [file]);
if (result.getRows().length !== 3) throw new Error("the file should have three needs");
process.stdout.write(`${Number(process.hrtime.bigint() - start) / 1e9}\n`);
