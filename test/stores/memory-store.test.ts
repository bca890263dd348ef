import { describe } from "vitest";
import { memoryStore } from "venuec/session";
import { compressedMemoryStore } from "../../src/stores/memory-store.js";
import { itKeepsTheStoreContract } from "./store-contract.js";

describe("memoryStore", () => itKeepsTheStoreContract(memoryStore, { keepsOldSeries: false }));

describe("a compressed one", () => itKeepsTheStoreContract(compressedMemoryStore, { keepsOldSeries: false }));
