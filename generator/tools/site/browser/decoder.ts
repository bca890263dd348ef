// The decoder's page.
import { Workbench } from "./workbench/workbench.js";

new Workbench().start();
