// Writes report.schema.json from the built model: `npm run build && node scripts/report-schema.js`.
import { writeFileSync } from "node:fs";
import { reportJsonSchema } from "../dist/report/json-schema.js";

writeFileSync(new URL("../report.schema.json", import.meta.url), `${JSON.stringify(reportJsonSchema(), null, 2)}\n`);
