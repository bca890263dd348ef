import type { Entry, Log } from "./log.js";

const NOTHING_FOUND = {
  message: "No FIX message was found. One starts with 8=FIX, or is a run of fields with tag 35 among them.",
  record: "No record was found.",
};

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? noun : plural}`;
}

/** `3 messages, 1 with problems, 1 rejection.` */
export function verdictOn({ noun, entries }: Log): string {
  if (entries.length === 0) return NOTHING_FOUND[noun];
  const count = (test: (entry: Entry) => boolean): number => entries.filter(test).length;
  const faults = count(({ category }) => category === "fault");
  const invalid = count(({ problemCount }) => problemCount > 0) - faults;
  const [warned, rejections] = [count(({ warnings }) => warnings.length > 0), count(({ isRejection }) => isRejection)];
  const parts = [
    counted(entries.length - faults, noun),
    invalid + faults + warned === 0 && "no problems",
    invalid > 0 && counted(invalid, "with problems", "with problems"),
    faults > 0 && noun === "message" && counted(faults, "stretch unreadable", "stretches unreadable"),
    faults > 0 && noun === "record" && counted(faults, "problem of the file", "problems of the file"),
    warned > 0 && counted(warned, "with warnings", "with warnings"),
    rejections > 0 && counted(rejections, "rejection"),
  ];
  return `${parts.filter(Boolean).join(", ")}.`;
}
