// The plugin's lists name just the functions whose signatures say so.

import type { File, Http, IO } from "@penstock/fp";
import type * as Kube from "@penstock/fp/http/kube";
import type * as Server from "@penstock/fp/http/server";
import type * as Process from "@penstock/fp/io/process";
import type * as Sql from "@penstock/fp/io/sql";
import type * as Stream from "@penstock/fp/io/stream";
import { typeOf } from "../../tests/_exact.ts";
import type { EFFECTS, OPERATORS } from "./_names.ts";

interface Modules {
  "io": typeof IO;
  "io/stream": typeof Stream;
  "io/sql": typeof Sql;
  "io/process": typeof Process;
  "file": typeof File;
  "http": typeof Http;
  "http/server": typeof Server;
  "http/kube": typeof Kube;
}

type Gives<T> = (...args: never) => T;
type Effect = { readonly "~types": unknown };
type Exported<Type> = {
  [M in keyof Modules]: {
    [K in keyof Modules[M] & string]: Modules[M][K] extends Type ? `${M}.${K}` : never;
  }[keyof Modules[M] & string];
}[keyof Modules];
type Listed<Table extends Record<string, readonly string[]>> = {
  [M in keyof Table & string]: `${M}.${Table[M][number]}`;
}[keyof Table & string];

/** It gives an IO or a function, as its argument says, which no pattern of types can see. */
type BothForms = "io/sql.transaction";

declare const effects: Exclude<Listed<typeof EFFECTS>, BothForms>;
declare const operators: Listed<typeof OPERATORS>;
typeOf(effects).is<Exclude<Exported<Gives<Effect>>, BothForms>>();
typeOf(operators).is<Exclude<Exported<Gives<Gives<Effect>>>, BothForms>>();
