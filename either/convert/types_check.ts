import { type Either, Predicate } from "@penstock/fp";
import * as Convert from "@penstock/fp/either/convert";
import { z } from "zod";
import { typeOf } from "../../tests/_exact.ts";

typeOf(Convert.unerase(Number)(1)).is<number>();
typeOf(Convert.unerase(BigInt)(1)).is<bigint>();
typeOf(Convert.unerase(Date)(1)).is<Date>();
typeOf(Convert.unerase(Array)(1)).is<unknown[]>();
typeOf(Convert.unerase(Predicate.isString)(1)).is<string>();
typeOf(Convert.castArray(z.object({ id: z.number() }))(1)).is<Either<Convert.ConvertError, { id: number }[]>>();
typeOf(Convert.parseJson("1")).is<Either<Either.DecodeError, unknown>>();
typeOf([1].map(Convert.toJson)).is<Either<Convert.ConvertError, string>[]>();
typeOf(Convert.codec({ encode: (n: number) => `${n}`, decode: (text: string) => Convert.toInt(text) })).is<
  Convert.Codec<number, string>
>();

// @ts-expect-error A plain test says nothing of the type.
Convert.unerase((value: unknown) => value !== 0);
// @ts-expect-error The function needs text.
Convert.eraseFn((text: string) => text, Number);
