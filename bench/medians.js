// Takes the median position of each need in a CSV file with DuckDB, and prints
// the seconds that the query alone took. The medians are unweighted, which is
// less work than truesite does, and so favours DuckDB.

import process from "node:process";
import { DuckDBInstance } from "@duckdb/node-api";

const connection = await (await DuckDBInstance.create()).connect();
const start = process.hrtime.bigint();
const result = await connection.runAndReadAll("SELECT needs, median(position) FROM read_csv($1) GROUP BY needs", [String(process.argv[2])]);
if (result.getRows().length !== 3) throw new Error("the file should have three needs");
process.stdout.write(`${Number(process.hrtime.bigint() - start) / 1e9}\n`);
