import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const forbidImports = (files, patterns) => ({ files, rules: { "no-restricted-imports": ["error", { patterns }] } });

/** The compiler's stages. Each may import those before it. */
const STAGES = ["source", "read", "model", "analysis", "emit", "tools", "cli"];

/** What each folder of the runtime may import. */
const RUNTIME = {
  text: [],
  fix: ["text"],
  records: ["text", "fix"],
  net: ["text"],
  stores: ["text", "net"],
  feed: ["text", "fix", "records", "net"],
  session: ["text", "fix", "net", "stores"],
  orders: ["text", "fix"],
  operations: ["text", "fix", "net", "stores", "session"],
  testing: ["text", "net"],
};
const IN_BROWSER = ["text", "fix", "records", "orders"];

const generatedCode = { regex: "(^|/)generated/|^venuec/venues/", message: "The compiler knows no venue." };
const compiler = { regex: "(^|/)generator/|^venuec/generator$", message: "Only the compiler imports the compiler." };
const packages = { regex: "^(?!\\.|node:|pg$|prom-client$)", message: "The runtime has no required dependency." };
const nodeModules = { regex: "^node:", message: "This code also runs in a browser." };
const readers = { regex: "^(\\.\\./)+read/", message: "Emitters see only the model." };

const folders = (names) => ({
  regex: `^(\\.\\./)+(${names.join("|")})(/|\\.js$)`,
  message: "Imports run one way: see docs/architecture.md.",
});

const stageRules = STAGES.slice(0, -1).map((stage, index) =>
  forbidImports(
    [`generator/${stage}/**`],
    [generatedCode, folders([...STAGES.slice(index + 1), "library"]), ...(stage === "emit" ? [readers] : [])],
  ),
);

const runtimeRules = Object.entries(RUNTIME).map(([folder, allowed]) => {
  const others = Object.keys(RUNTIME).filter((other) => other !== folder && !allowed.includes(other));
  const inBrowser = IN_BROWSER.includes(folder) ? [nodeModules] : [];
  return forbidImports([`src/${folder}/**`], [generatedCode, compiler, packages, folders(others), ...inBrowser]);
});

export default defineConfig(
  { ignores: ["dist", "site", ".scratch"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { rules: { "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }] } },
  // Generated enums are only declared, in a namespace, so that no code is left of them.
  { rules: { "@typescript-eslint/no-namespace": ["error", { allowDeclarations: true }] } },
  {
    files: ["src/**/*.ts", "generator/**/*.ts", "examples/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  forbidImports(["src/**"], [generatedCode, compiler, packages]),
  forbidImports(["src/runtime.ts"], [generatedCode, compiler, packages, nodeModules]),
  runtimeRules,
  forbidImports(["generator/**"], [generatedCode]),
  stageRules,
  forbidImports(
    ["generated/**"],
    [{ regex: "^(?!\\.|venuec/runtime$)", message: "Generated code needs only the runtime." }],
  ),
);
