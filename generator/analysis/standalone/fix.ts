import { Diagnostics } from "../../source/diagnostics.js";
import { type SourceMessage, type Table, rowsOf } from "../../source/fix-source.js";
import type { Layer } from "../../read/layers.js";
import { FieldTable } from "../../model/fix/field-table.js";
import { mergeFixLayers } from "../../model/fix/fix-merge.js";
import { standaloneFields } from "./fields.js";
import { LayoutWriter } from "./layouts.js";
import { standaloneOrders } from "./orders.js";
import { type Plain, settled, unlessEmpty } from "./plain.js";
import { standaloneSimulation } from "./simulation.js";

export function standaloneFix(layers: readonly Layer[]): Plain {
  // All that there is to report was reported when the dictionary was loaded.
  const unread = new Diagnostics();
  const merged = mergeFixLayers(layers, unread);
  const fields = new FieldTable(merged, unread);
  const { header, trailer, components, messages, types, orders, fields: definitions, ...rest } = merged.source;
  const writer = new LayoutWriter(merged.source, fields);
  const mapRows = <Row>(table: Table<Row> | null | undefined, write: (row: Row) => unknown): Plain | undefined =>
    unlessEmpty(Object.fromEntries(rowsOf(table).map(([name, row]) => [name, write(row)])));
  const layouts = {
    orders: standaloneOrders(orders, writer),
    simulation: standaloneSimulation(merged.source, writer),
    header: unlessEmpty(writer.members(header)),
    trailer: unlessEmpty(writer.members(trailer)),
    messages: mapRows(messages, (message) => messageOf(message, writer)),
    components: mapRows(components, (component) => writer.layout(component)),
  };
  return {
    ...(settled(rest) as Plain),
    types: mapRows(types, (limits) => limits),
    ...layouts,
    fields: standaloneFields(fields, writer.named),
  };
}

function messageOf(message: SourceMessage, writer: LayoutWriter): Plain {
  const { renames, inherited, header, select, orders, ...layout } = message;
  const { fields, rules, ...rest } = writer.layout(layout);
  return {
    type: message.type,
    ...rest,
    select: select == null ? undefined : writer.condition(select),
    header: unlessEmpty(writer.members(header)),
    fields,
    rules,
    orders: standaloneOrders(orders, writer),
  };
}
