// Helpers that belong to no one module, and import nothing. Any directory may use them.

export { builtin, isDeno, needsDeno, nodeProcess } from "./host.ts";
