import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const RAW_DATABASE = {
  selector: "MemberExpression[property.name=/^(db|journal)$/][object.name=/^(store|tx)$/]",
  message: "Only src/store may reach the database directly.",
};
const RAW_WRITE = {
  selector:
    "MemberExpression[property.name='write']:matches([object.name='store'], [object.property.name='store'])",
  message: "The UI keeps no rules. Call a named command of a folder below it.",
};

export default defineConfig(
  { ignores: ["dist", "dist-server", "dist-extension", "test-results"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
    },
  },
  {
    files: ["{src,server,extension,build}/**/*.{ts,tsx}"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
    },
  },
  {
    files: ["src/ui/**/*.{ts,tsx}"],
    plugins: { "react-hooks": reactHooks },
    rules: {
      "react-hooks/rules-of-hooks": "error",
      "react-hooks/exhaustive-deps": ["error", { additionalHooks: "^(useLive|useLoaded)$" }],
    },
  },
  {
    // What a screen keeps there goes through kit/web-storage.ts, or a temporary chat would leave traces.
    files: ["src/ui/**"],
    ignores: ["src/ui/kit/web-storage.ts", "src/ui/{data,preferences}/**"],
    rules: { "no-restricted-globals": ["error", "sessionStorage", "localStorage"] },
  },
  {
    files: ["src/domain/**"],
    rules: {
      "no-restricted-globals": ["error", "window", "document", "navigator", "localStorage"],
    },
  },
  {
    files: ["src/**"],
    ignores: ["src/store/**"],
    rules: { "no-restricted-syntax": ["error", RAW_DATABASE] },
  },
  { files: ["src/ui/**"], rules: { "no-restricted-syntax": ["error", RAW_DATABASE, RAW_WRITE] } },
);
