import { button, element } from "../dom.js";
import { badgesOf, visible, warningOf } from "./card.js";
import { readable } from "./fix-card.js";
import type { Entry } from "./log.js";
import { type OrderStory, idOf } from "./order-stories.js";

const MOST_MOMENTS = 1000;

/** An order as it stands, and its life message by message. */
export function drawOrder(story: OrderStory, show: (entry: Entry) => void): HTMLElement {
  const { order, wording, moments } = story;
  const figures = {
    Status: wording.standing(order),
    ClOrdID: order.clOrdIds.join(" → "),
    OrderID: order.orderId,
    Leaves: order.leavesQty,
    "Average price": Number(order.avgPx) === 0 ? undefined : order.avgPx,
  };
  const facts = Object.entries(figures).map(
    ([term, text]) => text && element("div", {}, element("dt", {}, term), element("dd", {}, visible(text))),
  );
  const steps = moments.slice(-MOST_MOMENTS).map(({ isRequest, title, detail, entry }) =>
    element(
      "li",
      { class: isRequest ? "request" : "answer" },
      element("code", {}, entry.glance().time),
      button(title || entry.name, "link", () => show(entry)),
      ...badgesOf([entry]),
      element("p", {}, visible(readable(detail))),
      ...entry.warnings.map(warningOf),
    ),
  );
  return element(
    "section",
    { class: "card" },
    element("header", {}, element("h2", {}, visible(idOf(story))), visible(wording.terms(order.terms))),
    element("dl", { class: "figures" }, ...facts),
    steps.length < moments.length && element("p", { class: "after" }, `The last ${MOST_MOMENTS} messages:`),
    element("ol", { class: "timeline" }, ...steps),
  );
}
