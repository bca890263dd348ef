import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const forbidImports = (files, patterns) => ({ files, rules: { "no-restricted-imports": ["error", { patterns }] } });

const generatedCode = { regex: "(^|/)generated/|^venuec/venues/", message: "The compiler knows no venue." };
const compiler = { regex: "(^|/)generator/|^venuec/generator$", message: "Only the compiler imports the compiler." };
const packages = { regex: "^(?!\\.|node:|pg$|prom-client$)", message: "The runtime has no required dependency." };
const nodeModules = { regex: "^node:", message: "The codecs also run in a browser." };
const readers = { regex: "(^|/)read/", message: "Emitters see only the model." };

export default defineConfig(
  { ignores: ["dist", "site", ".scratch"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { rules: { "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }] } },
  {
    files: ["src/**/*.ts", "generator/**/*.ts", "examples/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  forbidImports(["src/**"], [generatedCode, compiler, packages]),
  forbidImports(["src/fix/**", "src/records/**", "src/runtime.ts"], [generatedCode, compiler, packages, nodeModules]),
  forbidImports(["generator/**"], [generatedCode]),
  forbidImports(["generator/emit/**"], [generatedCode, readers]),
  forbidImports(
    ["generated/**"],
    [{ regex: "^(?!\\.|venuec/runtime$)", message: "Generated code needs only the runtime." }],
  ),
);
