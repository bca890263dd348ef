import type { Field } from "../field.js";
import type { Frame } from "./frame.js";
import type { Layout, Values } from "../layout.js";
import type { MessageLayout } from "../message-layout.js";
import type { Problem } from "../problem.js";
import { compareDetachedCounts, readDetachedEntries } from "./read-group.js";
import { keepUnknown, readDisplaced, readUnknownRun } from "./read-strays.js";
import { END } from "./no-tag.js";
import { Reader } from "./reader.js";
import type { Route } from "./route.js";
import { Report, Scope } from "../report.js";
import { BEGIN_STRING, keepSpellings } from "../values/spellings.js";
import { checkMember } from "../write/encode.js";

export interface Reading {
  readonly message: Values;
  readonly problems: Problem[];
}

/** Reads a frame's fields by one layout, and checks them all. */
export function readMessage(frame: Frame, route: Route): Reading {
  const { layout, header: headerLayout } = route;
  const message = layout.create();
  const header = (message["header"] = headerLayout.create());
  const headerScope = new Scope(undefined, headerLayout, "header", header);
  const bodyScope = new Scope(undefined, layout, "", message);
  const report = new Report(headerScope, layout.msgType);
  const reader = new Reader(frame, report, route, message);

  headerLayout.read(reader, header);
  if (layout.headerFields.length === 0) {
    const headerEnd = reader.at;
    report.scope = bodyScope;
    layout.read(reader, message);
    if (reader.tag !== END) readRest(reader, headerScope, bodyScope, reader.at !== headerEnd);
  } else {
    readRest(reader, headerScope, bodyScope, false);
    for (const field of layout.headerFields) shareHeaderField(report, field, headerScope, bodyScope);
  }
  if (reader.detached !== undefined) compareDetachedCounts(reader);

  report.header = header;
  report.scope = headerScope;
  headerLayout.check(report, header);
  report.scope = bodyScope;
  layout.check(report, message);

  if (frame.beginString !== undefined) (reader.spellings ??= new Map()).set(BEGIN_STRING, frame.beginString);
  if (reader.spellings !== undefined) keepSpellings(message, reader.spellings);
  return { message, problems: report.problems };
}

/** Takes over from the generated code wherever it stops, and hands back to it. */
function readRest(reader: Reader, headerScope: Scope, bodyScope: Scope, startsInBody: boolean): void {
  const { report } = reader;
  let inBody = startsInBody;
  while (reader.tag !== END) {
    const { tag, at } = reader;
    const general = headerScope.layout.ownerOf(tag);
    const own = bodyScope.layout.ownerOf(tag);
    const placement = own?.placement ?? general?.placement;
    if (placement === undefined) keepUnknown(bodyScope.values!, readUnknownRun(reader));
    else if (placement === "body" && own !== undefined) {
      inBody = true;
      report.scope = bodyScope;
      bodyScope.layout.read(reader, bodyScope.values!);
      if (reader.at === at && !readDetachedEntries(reader)) readDisplaced(reader);
    } else {
      const field = (own ?? general)!;
      report.scope = own === undefined ? headerScope : bodyScope;
      const repeated = report.scope.values![field.property] !== undefined;
      readDisplaced(reader);
      if (!repeated) checkOrder(reader, field, headerScope.layout, inBody);
    }
  }
}

function checkOrder(reader: Reader, field: Field, header: Layout, inBody: boolean): void {
  const misplaced =
    field.placement === "trailer"
      ? reader.tag !== END && header.ownerOf(reader.tag)?.placement !== "trailer"
      : inBody && field.placement !== "either";
  if (!misplaced) return;
  const where = field.placement === "trailer" ? "trailer, after" : "header, before";
  const { report } = reader;
  report.add(
    "tag-out-of-order",
    field.tag,
    report.scope.pathTo(field.property),
    `${field.label} belongs in the ${where} the body`,
  );
}

/** A field of both the general header and the message ends up in both, having passed the rules of both. */
function shareHeaderField(report: Report, field: Field, headerScope: Scope, bodyScope: Scope): void {
  const general = headerScope.layout.byTag(field.tag);
  if (general === undefined) return;
  const [header, message] = [headerScope.values!, bodyScope.values!];
  const [inHeader, inMessage] = [header[general.property], message[field.property]];
  report.scope = bodyScope;
  if (inHeader === undefined) header[general.property] = inMessage;
  else if (inMessage === undefined)
    checkMember(report, field, (message[field.property] = inHeader), report.scope.layout as MessageLayout);
  else report.add("duplicate-tag", field.tag, field.property, `${field.label} appears more than once`);
}
