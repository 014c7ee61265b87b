// The tour as a classic script, which has no `import.meta`.

import { report } from "./program.ts";

report(location.origin);
