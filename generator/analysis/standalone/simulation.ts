import { presentMessageName } from "../../model/history/simulation.js";
import { type FixSource, rowsOf } from "../../source/fix-source.js";
import type { SourceSending, SourceWording } from "../../source/simulation-source.js";
import type { LayoutWriter } from "./layouts.js";
import { type Plain, settled, unlessEmpty } from "./plain.js";

/** A dictionary's "simulation", with every field and message under its present name. */
export function standaloneSimulation(source: FixSource, writer: LayoutWriter): Plain | undefined {
  if (source.simulation == null) return undefined;
  const { events, answers, refusal, cancelsIfRefused, lifetime, badFields, unchecked, ...others } = source.simulation;
  const { cancelsOnly, cancelsFirst, lists, legs, ...rest } = others;
  const fieldNames = (names: object | null | undefined): Plain | undefined =>
    unlessEmpty(
      Object.fromEntries(rowsOf(names as Record<string, string>).map(([key, name]) => [key, writer.present(name)])),
    );
  const message = (name: string): string => presentMessageName(source, name) ?? name;
  const wording = (given: SourceWording | null | undefined): Plain | undefined =>
    unlessEmpty(
      Object.fromEntries(
        rowsOf(given).map(([name, said]) => [
          writer.present(name),
          typeof said === "object" && !Array.isArray(said) ? fieldNames(said) : said,
        ]),
      ),
    );
  const sending = (step: SourceSending): Plain => ({
    send: message(step.send),
    fields: wording(step.fields),
    while: wording(step.while),
    per: step.per?.map((name) => writer.present(name)),
    most: step.most,
  });
  const answerRows = rowsOf(answers).map(([name, steps]) => [
    message(name),
    steps.map((step) => (typeof step === "string" ? step : sending(step))),
  ]);
  return {
    ...(settled(rest) as Plain),
    lifetime: lifetime == null ? undefined : writer.present(lifetime),
    cancelsIfRefused: wording(cancelsIfRefused),
    badFields: unlessEmpty(
      Object.fromEntries(rowsOf(badFields).map(([name, given]) => [writer.present(name), wording(given) ?? {}])),
    ),
    unchecked: unchecked?.map((name) => writer.present(name)),
    cancelsOnly:
      cancelsOnly == null
        ? undefined
        : { traded: wording(cancelsOnly.traded), untraded: wording(cancelsOnly.untraded) },
    cancelsFirst:
      cancelsFirst == null
        ? undefined
        : { ...fieldNames({ id: cancelsFirst.id }), stopsIf: wording(cancelsFirst.stopsIf) },
    lists: fieldNames(lists),
    legs: fieldNames(legs),
    events: unlessEmpty(Object.fromEntries(rowsOf(events).map(([name, given]) => [name, wording(given) ?? {}]))),
    answers: unlessEmpty(Object.fromEntries(answerRows)),
    refusal: refusal == null ? undefined : sending(refusal),
  };
}
