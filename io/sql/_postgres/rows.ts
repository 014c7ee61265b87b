import { checkNames, rowOf } from "../_query/mod.ts";
import type { Row } from "../driver.ts";
import type { Result } from "./pg.ts";
import type { Session } from "./session.ts";
import { arrayOf, asText, type Decode, decoderOf } from "./values.ts";

/** Whether a type is an array and of what, or a domain and over what. */
const ABOUT_TYPE = `SELECT typoutput = 'pg_catalog.array_out'::regproc, typelem, typdelim, typbasetype
  FROM pg_catalog.pg_type WHERE oid = $1`;

/** Turns results into rows. An array of an enum has another id in each database, so the server is asked once about it. */
export class RowDecoder {
  readonly #learnt = new Map<number, Decode>();

  read(session: Session, result: Pick<Result, "fields" | "rows">, natural: boolean): Row[] | Promise<Row[]> {
    const { fields, rows } = result;
    const names = fields.map(({ name }) => name);
    checkNames(names);
    const decoders: Decode[] = [];
    for (const [column, { dataTypeID: type, format }] of fields.entries()) {
      if (format === "binary") throw new Error("the pool has the option binary, and only text can be read");
      const known = decoderOf(type, natural) ?? (natural ? this.#learnt.get(type) : asText);
      if (!known && rows.some((row) => row[column]?.endsWith("}"))) {
        return this.#learn(session, type).then(() => this.read(session, result, natural));
      }
      decoders.push(known ?? asText);
    }
    const decode = (text: string | null, column: number) => text === null ? null : decoders[column]!(text);
    return rows.map((row) => rowOf(names, row, decode));
  }

  async #learn(session: Session, type: number): Promise<Decode> {
    let decode = decoderOf(type, true) ?? this.#learnt.get(type);
    if (decode) return decode;
    const { rows: [[isArray, element, delimiter, base] = []] } = await session.send(ABOUT_TYPE, [String(type)]);
    if (Number(base)) decode = await this.#learn(session, Number(base));
    else decode = isArray === "t" ? arrayOf(await this.#learn(session, Number(element)), delimiter!) : asText;
    this.#learnt.set(type, decode);
    return decode;
  }
}
