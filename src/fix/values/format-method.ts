import type { Format } from "../field.js";

/** The method of `Reader`, and of `Writer`, that serves each format. */
export const METHOD_OF_FORMAT = {
  text: "text",
  char: "char",
  boolean: "boolean",
  int: "int",
  unsigned: "int",
  bigint: "bigint",
  decimal: "decimal",
  list: "list",
  charList: "list",
  timestamp: "time",
  time: "time",
  date: "time",
  monthYear: "time",
  zonedTime: "time",
  zonedTimestamp: "time",
  data: "data",
  group: "group",
} as const satisfies Record<Format, string>;
