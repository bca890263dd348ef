import { dirname } from "node:path";
import { fileURLToPath } from "node:url";

/** Where this module lies in the checkout, and once built. A bundle lies elsewhere, and in CommonJS has no URL. */
const OWN_PLACE = /(\/generator\/read\/package-root\.ts|\/dist\/generator\/read\/package-root\.js)(\?.*)?$/;

function findPackageRoot(url = ""): string {
  if (OWN_PLACE.test(url)) return dirname(fileURLToPath(url.replace(OWN_PLACE, "/package.json")));
  throw new Error(
    "venuec/generator cannot be bundled, since it reads the dictionaries and templates of its package. " +
      'Mark "venuec/generator" as external in the bundler. Generated code and the other entry points can be bundled.',
  );
}

export const packageRoot = findPackageRoot(import.meta.url);
