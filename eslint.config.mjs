import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

export default defineConfig(
  { ignores: ["artifacts", "cache", ".cache", "dist", "typechain-types"] },
  js.configs.recommended,
  {
    files: ["**/*.{ts,tsx}"],
    ignores: ["test/**"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
    },
  },
  { files: ["sdk/**/*.ts", "web/**/*.{ts,tsx}"], rules: { "no-console": "error" } },
  {
    files: ["test/**/*.ts"],
    extends: [tseslint.configs.recommended],
    languageOptions: { parserOptions: { projectService: true } },
    // An assertion that is not awaited cannot fail.
    rules: { "@typescript-eslint/no-floating-promises": "error" },
  },
  { files: ["**/*.mjs"], languageOptions: { globals: { process: "readonly", URL: "readonly" } } },
);
