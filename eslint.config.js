import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default typescript.config(
  { ignores: ["dist", ".cache"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ["src/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    // Space and methods are pure, so that the same seed and readings give the same points anywhere.
    files: ["src/{space,methods,maths}/**"],
    rules: {
      "no-restricted-globals": ["error", "Date", "performance", "process", "setTimeout"],
      "no-restricted-properties": ["error", { object: "Math", property: "random" }],
      "no-restricted-imports": [
        "error",
        { patterns: ["node:*", "**/sessions/**", "**/store/**", "**/http/**"] },
      ],
    },
  },
);
