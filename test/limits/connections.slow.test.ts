import { describe, expect, it } from "vitest";
import { reportsOf } from "./capped.js";

const reasonsFor = (flood: string) => reportsOf("crowd", [flood], { heapMegabytes: 150, seconds: 40 })[0];

describe("under caps on memory and time, a listener drops", () => {
  it("200 connections that say nothing", () => {
    expect(reasonsFor("silence")).toEqual({ "No logon within 0.2 seconds": 200 });
  });

  it("200 connections whose Logon never ends", () => {
    expect(reasonsFor("an endless Logon")).toEqual({ "No Logon in the first 65536 bytes": 200 });
  });

  it("a peer that sends 64 MB behind a gap", () => {
    expect(reasonsFor("a gap")).toEqual({ "More than maxWaitingBytes (67108864)": 1 });
  });
});
