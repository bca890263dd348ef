import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Progress } from "../../generator/cli/input/progress.js";
import { unpacked } from "../../generator/cli/input/unpack.js";
import { writeFiles } from "../support/compile.js";
import { lacksProgram, scratchFolders } from "../support/environment.js";
import { runVenuec } from "../support/run-venuec.js";
import { bytes, trxHeader, trxTrade } from "./lines.js";

const scratch = scratchFolders();
const file = `${trxHeader(2)}\n${trxTrade({ 13: "FILLER", 109: "=1+1", 100: "-" })}\n${trxTrade({ 109: 'É,"x"\x1b' })}\n`;
const jsonLines = (stdout: string) =>
  stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

describe("decode", () => {
  it("prints a JSON line for each record, from gzip on standard input", () => {
    const { status, stdout } = runVenuec(["decode", "mgex-trx", "--json"], gzipSync(bytes(file)));
    expect(status).toBe(0);
    expect(jsonLines(stdout)).toMatchObject([
      { type: "", name: "Header", line: 1, header: {}, body: { numberOfRecords: 2 }, unknown: [], problems: [] },
      {
        type: "MGE",
        name: "Trade",
        line: 2,
        body: { tradePrice: "-645750" },
        unknown: [{ columns: { from: 13, to: 20 }, value: "FILLER" }],
      },
      { line: 3, body: { accountId: 'É,"x"\x1b' } },
    ]);
  });

  it("puts a wrong count on the last line, and keeps a line of unknown type", () => {
    const { status, stdout } = runVenuec(["decode", "mgex-trx", "--json"], bytes(`${file}ZZ top\n`));
    expect(status).toBe(1);
    expect(jsonLines(stdout).slice(3)).toMatchObject([
      {
        type: "ZZ",
        name: null,
        unknown: [{ value: "ZZ top" }],
        problems: [{ reason: "unknown-type" }, { reason: "incorrect-record-count", line: 1 }],
      },
    ]);
  });

  it("explains fields with their columns and names, and shows no password or control character", () => {
    const { status, stdout } = runVenuec(
      ["decode", "equiduct-itchmd"],
      "Ljoe   hunter2                      1\nJA\n+\x1b[2J\n",
    );
    expect(status).toBe(0);
    expect(stdout).toMatch(/8-17 +password +\*\*\*\n[^]*2 +reason +A \(InvalidCredentials\)\n[^]*\\x1b\[2J/);
    expect(stdout).not.toContain("hunter2");
  });

  it("gives a table in which text stays text and numbers stay numbers", () => {
    const { status, stdout } = runVenuec(["decode", "mgex-trx", "--csv", "--record", "trade"], bytes(file));
    const [heading, first, second] = stdout.split("\r\n");
    expect(status).toBe(0);
    expect(heading).toMatch(/^\ufeffline,messageId,.*,tradePrice,quantity,accountId,/);
    expect(first).toContain(",-645750,82,'=1+1,");
    expect(second).toContain(',645750,82,"É,""x""\\x1b",');
  });

  it("gives a list a column for each entry, and reports on standard error what the table leaves out", () => {
    const { status, stdout, stderr } = runVenuec(
      ["decode", "ice-span-csv", "--csv", "--record", "34"],
      "34,1,1,2,3\n34,1,x,2,3\n",
    );
    expect(status).toBe(1);
    expect(stdout).toMatch(/^\ufeffline,tiers\[0\]\.intercontractTierNumber,.*\r\n1,1,2,3,{21}\r\n$/);
    expect(stderr).toContain('line 2, column 3: IntercontractTierNumber is "x"');
  });

  it("stops at a file of another format", () => {
    const { status, stdout, stderr } = runVenuec(["decode", "cme-edit", "--json"], `${trxTrade()}\n`.repeat(500));
    expect([status, jsonLines(stdout).length]).toEqual([1, 20]);
    expect(stderr).toContain("the file is not in the format cme-edit");
  });

  it("says on standard error why it stopped at a sister format", () => {
    const { status, stderr } = runVenuec(["decode", "cme-span-paris"], "0 ACME  20270305SF 1630202703051745U2\n");
    expect([status, stderr]).toEqual([1, expect.stringContaining("is this file cme-span-paris?")]);
  });

  it("points out a last cell that may have lost digits, without failing", () => {
    const decoded = (ending: string) =>
      runVenuec(["decode", "ice-span-csv", "--json"], `10,"R",4,20120313,"F","","",16\n15,2,"Down",1${ending}`);
    expect(decoded("")).toMatchObject({ status: 0, stderr: expect.stringContaining("Line 2 has no line ending") });
    expect(decoded("\n")).toMatchObject({ status: 0, stderr: "" });
  });

  it("takes a type code in lower case", () => {
    const { stdout } = runVenuec(["decode", "cme-span-expanded", "--csv", "--record", "y"], "Y 31        32\n");
    expect(stdout.split("\r\n")[1]).toBe("1,31,32");
  });

  it.each([
    [["mgex-trx", "--csv"], "Give --record Header, Trade or ApsSpecialBlock"],
    [["mgex-trx", "--record", "Trad"], "Trade"],
    [["txse", "--csv"], "--csv does not apply to txse"],
  ])("refuses %j as wrong usage", (args, message) => {
    expect(runVenuec(["decode", ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

describe("sample", () => {
  it("puts one record under the header that its file needs", () => {
    expect(runVenuec(["sample", "mgex-trx", "Trade"]).stdout).toMatch(/^\d{8} \d{6} 00001 F\nMGE.{181}\n$/);
  });
});

async function contentOf(content: Uint8Array, entry?: string) {
  const path = writeFiles(scratch(), { input: content });
  const chunks = [];
  for await (const chunk of unpacked(path, { entry, progress: new Progress({ write: () => {} }) }))
    chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks).toString();
}

describe("packed input", () => {
  it("is known by its content", async () => {
    expect(await contentOf(gzipSync(file))).toBe(file);
    expect(await contentOf(Buffer.from(`\ufeff${file}`, "utf16le"))).toBe(file);
  });

  it("is read to the end of its last member, whatever follows", async () => {
    const notice = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => notice.mockRestore());
    expect(await contentOf(Buffer.concat([gzipSync(file), gzipSync(file), Buffer.from("garbage\n")]))).toBe(
      file + file,
    );
    expect(notice).toHaveBeenCalledWith(expect.stringContaining("followed by other bytes"));
  });

  it("is read whole where it spans many blocks", async () => {
    const long = Array.from({ length: 100_000 }, (_, index) => (index * 7919) % 100_003).join("\n");
    expect(await contentOf(gzipSync(long))).toBe(long);
  });

  it("says when it is cut short", async () => {
    await expect(contentOf(gzipSync(file).subarray(0, -12))).rejects.toThrow("cut short");
  });
});

describe.skipIf(lacksProgram("python3"))("a zip archive from Python's zipfile", () => {
  function zipOf(names: string[], method = "ZIP_DEFLATED", setup = "") {
    const folder = dirname(writeFiles(scratch(), { content: file }));
    const script = `import sys, zipfile\nout = "a.zip"\n${setup}\nwith zipfile.ZipFile(out, "w", zipfile.${method}) as z:\n  for n in sys.argv[1:]: z.write("content", n)`;
    execFileSync("python3", ["-c", script, ...names], { cwd: folder });
    return readFileSync(join(folder, "a.zip"));
  }

  it.each([
    ["deflated", () => zipOf(["a.txt"])],
    ["stored", () => zipOf(["a.txt"], "ZIP_STORED")],
    ["in Zip64", () => zipOf(["__MACOSX/._a.txt", "a.txt"], "ZIP_DEFLATED", "zipfile.ZIP64_LIMIT = 10")],
    ["split into one part", () => zipOf(["a.txt"], "ZIP_DEFLATED", 'out = open(out, "wb"); out.write(b"PK\\7\\10")')],
    ["inside gzip", () => gzipSync(zipOf(["a.txt"]))],
  ])("is read when %s", async (_, archive) => {
    expect(await contentOf(archive())).toBe(file);
  });

  it("asks which of several files is meant", async () => {
    const archive = zipOf(["a.txt", "b.txt"]);
    await expect(contentOf(archive)).rejects.toThrow('holds "a.txt" and "b.txt". Choose one with --entry');
    await expect(contentOf(archive, "c.txt")).rejects.toThrow('has no "c.txt". It holds "a.txt" and "b.txt"');
    expect(await contentOf(archive, "b.txt")).toBe(file);
  });

  it("has names in code page 437", async () => {
    const archive = Buffer.from(
      zipOf(["cafX.txt", "b.txt"]).toString("latin1").replaceAll("cafX", "caf\x82"),
      "latin1",
    );
    expect(await contentOf(archive, "café.txt")).toBe(file);
  });

  it("is refused when cut, damaged or packed another way", async () => {
    const stored = zipOf(["a.txt"], "ZIP_STORED");
    await expect(contentOf(stored.subarray(0, 200))).rejects.toThrow("cut short");
    await expect(contentOf(Buffer.from(stored).fill("?", 100, 101))).rejects.toThrow("checksum");
    await expect(contentOf(zipOf(["a.txt"], "ZIP_BZIP2"))).rejects.toThrow("method: 12");
  });
});

describe("progress", () => {
  async function shown(isTTY: boolean, elapsed: number) {
    const written: string[] = [];
    let now = 0;
    const progress = new Progress({ isTTY, write: (text) => written.push(text) }, () => now);
    const path = writeFiles(scratch(), { input: "x".repeat(200_000) });
    for await (const chunk of unpacked(path, { progress })) expect(chunk.length).toBeGreaterThan(0);
    now = elapsed;
    progress.show(1234);
    progress.clear();
    return written;
  }

  it("appears on a terminal after a second, and is wiped", async () => {
    expect(await shown(true, 1000)).toEqual(["\r\x1b[K100%, 0.2 MB, 1,234 records", "\r\x1b[K"]);
  });

  it("stays away from pipes and short files", async () => {
    expect([await shown(false, 5000), await shown(true, 999)]).toEqual([[], []]);
  });
});
