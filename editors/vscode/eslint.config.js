// For all of the project's JavaScript. Run it from the project's root, with `--config`.
"use strict";

const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  { ignores: ["**/out", "**/target"] },
  js.configs.recommended,
  { files: ["editors/**"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
  { files: ["crates/**"], languageOptions: { sourceType: "script", globals: globals.browser } },
  // The test that runs this script puts these before it.
  { files: ["**/page_driver.js"], languageOptions: { globals: { moves: "readonly", observer: "readonly" } } },
];
