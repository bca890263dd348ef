// Small QuickFIX dictionaries, written in a line or two.

export const field = (tag: number, name: string, type = "STRING", values: Record<string, string> = {}) =>
  `<field number="${tag}" name="${name}" type="${type}">${Object.entries(values)
    .map(([wire, description]) => `<value enum="${wire}" description="${description}"/>`)
    .join("")}</field>`;
export const use = (name: string, required = "N", element = "field") =>
  `<${element} name="${name}" required="${required}"/>`;
export const group = (name: string, members: string) => `<group name="${name}" required="N">${members}</group>`;
export const message = (name: string, type: string, members: string) =>
  `<message name="${name}" msgtype="${type}">${members}</message>`;
const COMMON = [
  field(49, "SenderCompID"),
  field(1, "Account"),
  field(2, "AdvId"),
  field(3, "AdvRefID"),
  field(73, "NoOrders", "NUMINGROUP"),
  field(78, "NoAllocs", "NUMINGROUP"),
];

export function xml({
  messages = "",
  fields = "",
  components = "",
  root = 'major="4" minor="4"',
  header = use("SenderCompID"),
}) {
  return `<fix ${root}>\n<header>${header}</header>\n<messages>${messages}</messages>\n<components>${components}</components>\n<fields>${COMMON.join("")}${fields}</fields>\n</fix>`;
}
