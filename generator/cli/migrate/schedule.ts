import { type Schedule, Timetable, type Weekday } from "../../../src/net/schedule.js";
import { quoteValue } from "../../../src/text/wording.js";
import type { SessionSettings } from "./session-settings.js";

const DAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

/** QuickFIX/J takes a zone after the time. */
const TIME = /^([01]?\d|2[0-3])(:[0-5]\d)(:[0-5]\d)?(?:\.\d+)?(?:\s+(.+))?$/;

/** The names that QuickFIX/n takes from Windows, for the zones of the large markets. */
const ZONES: ReadonlyMap<string, string> = new Map([
  ["GMT", "UTC"],
  ["Eastern Standard Time", "America/New_York"],
  ["Central Standard Time", "America/Chicago"],
  ["Pacific Standard Time", "America/Los_Angeles"],
  ["E. South America Standard Time", "America/Sao_Paulo"],
  ["GMT Standard Time", "Europe/London"],
  ["W. Europe Standard Time", "Europe/Berlin"],
  ["Romance Standard Time", "Europe/Paris"],
  ["South Africa Standard Time", "Africa/Johannesburg"],
  ["India Standard Time", "Asia/Kolkata"],
  ["China Standard Time", "Asia/Shanghai"],
  ["Singapore Standard Time", "Asia/Singapore"],
  ["Tokyo Standard Time", "Asia/Tokyo"],
  ["AUS Eastern Standard Time", "Australia/Sydney"],
]);

/** Like QuickFIX's, the schedule starts the numbers again with each period. */
export function scheduleOf(settings: SessionSettings): Schedule | undefined {
  if (settings.flag("NonStopSession") === true || !settings.find("StartTime", "EndTime")) return undefined;
  const [start, end] = [momentOf(settings, "Start"), momentOf(settings, "End")];
  if (start === undefined || end === undefined) return undefined;
  const days = settings
    .text("Weekdays")
    ?.split(",")
    .map((name) => dayOf(settings, "Weekdays", name));
  const schedule = {
    timeZone: start.zone,
    start: start.text,
    end: end.text,
    ...(end.zone !== start.zone && { endTimeZone: end.zone }),
    ...(days && { days }),
  };
  try {
    new Timetable(schedule);
  } catch (error) {
    settings.note("StartTime", `Mend the schedule, or the file will not open: ${(error as Error).message}`);
  }
  return schedule;
}

function momentOf(settings: SessionSettings, end: "Start" | "End"): { text: string; zone: string } | undefined {
  if (!settings.find(`${end}Time`)) settings.fault(`${end}Time`, "A schedule needs both StartTime and EndTime.");
  const [, hours, minutes, seconds = ":00", zone] = settings.match(TIME, "like 17:00:00", `${end}Time`) ?? [];
  if (hours === undefined) return undefined;
  const day = settings.text(`${end}Day`);
  const time = `${hours.padStart(2, "0")}${minutes}${seconds === ":00" ? "" : seconds}`;
  const name = zone ?? usualZone(settings);
  return {
    text: day === undefined ? time : `${dayOf(settings, `${end}Day`, day)} ${time}`,
    zone: ZONES.get(name) ?? name,
  };
}

function usualZone(settings: SessionSettings): string {
  const zone = settings.text("TimeZone") ?? "UTC";
  if (settings.flag("UseLocalTime") !== true && zone !== "Local") return zone;
  const local = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  settings.note(zone === "Local" ? "TimeZone" : "UseLocalTime", `Taken as ${local}, the zone of this machine.`);
  return local;
}

/** A day may be shortened to its first two letters. */
function dayOf(settings: SessionSettings, key: string, written: string): Weekday {
  const name = written.trim().toLowerCase();
  const day = DAYS.find((each) => name.length >= 2 && each.toLowerCase().startsWith(name));
  if (day === undefined) settings.fault(key, `${quoteValue(written)} is not a day of the week in English.`);
  return (day ?? DAYS[0]!).slice(0, 3) as Weekday;
}
