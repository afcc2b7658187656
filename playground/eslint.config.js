import js from "@eslint/js";
import typescript from "typescript-eslint";

export default [
  { ignores: ["dist"] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  { files: ["web/**"], rules: { "@typescript-eslint/explicit-function-return-type": "error" } },
  // The build runs in Node, and the tests there and in the page.
  {
    files: ["build.js", "test/**"],
    languageOptions: {
      globals: Object.fromEntries(
        ["Buffer", "DataTransfer", "DragEvent", "File", "URL", "console", "document", "performance", "process", "window"].map((name) => [name, "readonly"]),
      ),
    },
  },
];
