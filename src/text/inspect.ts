/** The method that `console.log` calls. It is named without `node:util`, which a browser lacks. */
export const INSPECT = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");
