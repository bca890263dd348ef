import { describe } from "vitest";
import { memoryStore } from "venuec/session";
import { itKeepsTheStoreContract } from "./store-contract.js";

describe("memoryStore", () => itKeepsTheStoreContract(memoryStore, { keepsOldSeries: false }));
