import { checkNames, rowOf } from "../_query/mod.ts";
import type { Row } from "../driver.ts";
import type { Result } from "./pg.ts";
import type { Session } from "./session.ts";
import { arrayOf, asText, type Decode, decoderOf } from "./values.ts";

/** Whether a type is an array and of what, or a domain and over what. */
const ABOUT_TYPE = `SELECT typoutput = 'pg_catalog.array_out'::regproc, typelem, typdelim, typbasetype
  FROM pg_catalog.pg_type WHERE oid = $1`;

type Table = Pick<Result, "fields" | "rows">;

/** Turns results into rows. An array of an enum has another id in each database, so the server is asked once about it. */
export class RowDecoder {
  readonly #learnt = new Map<number, Decode>();

  /** `natural` is for rows that go to a schema. */
  constructor(private readonly natural: boolean) {}

  /** Asks about the types that may be arrays, if there are any. It comes before `decode`. */
  learnTypes(session: Session, { fields, rows }: Table): Promise<unknown> | undefined {
    const unknown = fields.find(({ dataTypeID: type }, column) =>
      !this.#decoderOf(type) && rows.some((row) => row[column]?.endsWith("}"))
    );
    return unknown && this.#learn(session, unknown.dataTypeID).then(() => this.learnTypes(session, { fields, rows }));
  }

  decode({ fields, rows }: Table): Row[] {
    const names = fields.map(({ name }) => name);
    checkNames(names);
    if (fields.some(({ format }) => format === "binary")) {
      throw new Error("the pool has the option binary, and only text can be read");
    }
    const decoders = fields.map(({ dataTypeID }) => this.#decoderOf(dataTypeID) ?? asText);
    const decode = (text: string | null, column: number) => text === null ? null : decoders[column]!(text);
    return rows.map((row) => rowOf(names, row, decode));
  }

  #decoderOf(type: number): Decode | undefined {
    return decoderOf(type, this.natural) ?? (this.natural ? this.#learnt.get(type) : asText);
  }

  async #learn(session: Session, type: number): Promise<Decode> {
    let decode = this.#decoderOf(type);
    if (decode) return decode;
    const { rows: [[isArray, element, delimiter, base] = []] } = await session.send(ABOUT_TYPE, [String(type)]);
    if (Number(base)) decode = await this.#learn(session, Number(base));
    else decode = isArray === "t" ? arrayOf(await this.#learn(session, Number(element)), delimiter!) : asText;
    this.#learnt.set(type, decode);
    return decode;
  }
}
