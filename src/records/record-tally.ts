import { countOf } from "../text/wording.js";
import type { RecordLayout, Values } from "./layout.js";
import type { Field } from "./member.js";
import { Nesting } from "./nesting.js";
import { type RecordProblem, recordProblem } from "./problem.js";

interface Claim {
  readonly field: Field;
  readonly count: number;
  readonly line: number | undefined;
}

/** Checks headers and trailers against the records between them, and their order. Another header starts another file. */
export class RecordTally {
  private readonly header: RecordLayout | undefined;
  private readonly trailer: RecordLayout | undefined;
  private readonly nesting: Nesting | undefined;
  private claims: Claim[] = [];
  private records = 0;
  private hasHeader = false;
  private hasBody = false;
  private hasTrailer = false;

  constructor(layouts: readonly RecordLayout[]) {
    this.header = layouts.find(({ role, required }) => role === "header" && required === true);
    this.trailer = layouts.find(({ role, required }) => role === "trailer" && required === true);
    const isOrdered = layouts.some(({ under, rank, ascending }) => (under ?? rank ?? ascending) !== undefined);
    this.nesting = isOrdered ? new Nesting(layouts) : undefined;
  }

  /** Any line but a header or a trailer, valid or not. Gives the problem of one that is out of its place. */
  addRecord(layout: RecordLayout | undefined, values: object, line: number | undefined): RecordProblem | undefined {
    this.records++;
    if (layout === undefined) return undefined;
    this.hasBody = true;
    return this.nesting?.add(layout, values, line);
  }

  /** A header or a trailer. Gives the problems of the file that a header ends. */
  addFrame(layout: RecordLayout, values: object, line: number | undefined): RecordProblem[] {
    const problems = layout.role === "header" && this.hasHeader ? this.end(line) : [];
    const misplaced = this.nesting?.add(layout, values, line);
    if (misplaced !== undefined) problems.push(misplaced);
    else if (layout === this.header && this.hasBody && !this.hasHeader)
      problems.push(recordProblem("out-of-order", `${layout.kind} must be the first record`, { line }));
    if (layout.role === "trailer") this.hasTrailer = true;
    else [this.hasHeader, this.records] = [true, 0];
    const { recordCount = "" } = layout;
    const count = (values as Values)[recordCount];
    if (typeof count === "number") this.claims.push({ field: layout.members[recordCount] as Field, count, line });
    return problems;
  }

  end(line: number | undefined): RecordProblem[] {
    const problems = this.claims.filter(({ count }) => count !== this.records).map((claim) => this.miscount(claim));
    if (this.header !== undefined && !this.hasHeader)
      problems.push(recordProblem("header-missing", `the file does not start with its ${this.header.kind} record`));
    if (this.trailer !== undefined && !this.hasTrailer)
      problems.push(
        recordProblem("cut-short", `the file is cut short: it has no ${this.trailer.kind} record`, { line }),
      );
    this.nesting?.restart();
    this.claims = [];
    this.hasTrailer = false;
    return problems;
  }

  private miscount({ field, count, line }: Claim): RecordProblem {
    const { name, property, from, to } = field;
    const hint = this.records < count && !this.hasTrailer ? ": the count is wrong, or the file is cut short" : "";
    const text = `${name} is ${count}, but the file has ${countOf(this.records, "record")}${hint}`;
    const place = { line, columns: { from, to }, field: name, path: property, found: String(count) };
    return recordProblem("incorrect-record-count", text, place);
  }
}
