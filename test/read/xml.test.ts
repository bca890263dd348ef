import { describe, expect, it } from "vitest";
import { Diagnostics } from "../../generator/source/diagnostics.js";
import { defaultReadLimits } from "../../generator/read/read-limits.js";
import { parseXml } from "../../generator/read/xml.js";

const parse = (text: string) => parseXml({ path: "a.xml", text, foreign: true }, new Diagnostics(), defaultReadLimits)!;

describe("XML", () => {
  it("takes a CDATA section as it stands", () => {
    expect(parse("<when>a &lt; 1 <![CDATA[&& b == '&lt;']]></when>").text).toBe("a < 1 && b == '&lt;'");
  });

  it("joins text that a comment or a CDATA section divides", () => {
    expect(parse("<when> Ord<!-- sic -->Type <![CDATA[<]]>= 2 </when>").text).toBe("OrdType <= 2");
  });

  it("does not take the declaration of a namespace for an attribute", () => {
    const { attributes } = parse('<fix type="FIXT" xmlns:type="urn:a"/>');
    expect([...attributes]).toEqual([["type", "FIXT"]]);
  });

  it("prefers an attribute without a prefix to its namesake with one", () => {
    expect(parse('<field type="int" xsi:type="fieldType"/>').attributes.get("type")).toBe("int");
  });

  it("keeps a value that is one space, and trims others", () => {
    const { attributes } = parse('<value enum=" " description=" NONE "/>');
    expect([...attributes.values()]).toEqual([" ", "NONE"]);
  });

  it("skips a processing instruction that holds a >", () => {
    expect(parse('<?note a > b ?><fix major="4"/>')?.name).toBe("fix");
  });

  it("loses no element between processing instructions that hold quotes", () => {
    const { children, text } = parse(`<fix><?note it's?><a/><?note it's?><![CDATA[<?it's?>]]><b/></fix>`);
    expect([children.map(({ name }) => name), text]).toEqual([["a", "b"], "<?it's?>"]);
  });

  it("reads a tab or a line break in a value as a space, unless it is a reference", () => {
    expect(parse('<value description="GOOD\nTILL\tDATE&#10;"/>').attributes.get("description")).toBe(
      "GOOD TILL DATE\n",
    );
  });

  it.each(["<fix/><fields></fields>", "<fix></fix><fields/>"])("refuses the second root in %s", (text) => {
    expect(parse(text)).toBeUndefined();
  });

  it("places an element rightly after lines that end in CRLF", () => {
    expect(parse("<a>\r\n\r\n<b/></a>").children[0]!.at.offset).toBe(7);
  });
});
