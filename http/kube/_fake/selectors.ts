import type { Stored } from "./collection.ts";
import type { Resource } from "./resource.ts";
import { notImplemented, Status } from "./status.ts";

type Test = (object: Stored) => boolean;

const LABEL_TERM = /^\s*(?:!\s*([\w./-]+)|([\w./-]+)(?:\s*(==?|!=)\s*([\w.-]*)|\s+(in|notin)\s*\(([\w\s.,-]*)\))?)\s*$/;

/** The test for the selectors of a query, within the resource's namespace if it has one. */
export function selectedBy(query: URLSearchParams, { namespace, isCustom }: Resource): Test {
  const labels = query.get("labelSelector")?.split(/,(?![^(]*\))/).map(labelTest) ?? [];
  const fields = query.get("fieldSelector")?.match(/(?:\\.|[^,])+/g)?.map((term) => fieldTest(term, isCustom)) ?? [];
  const tests = [...labels, ...fields];
  return (object) =>
    (namespace === undefined || object.metadata.namespace === namespace) && tests.every((test) => test(object));
}

function labelTest(term: string): Test {
  if (/[<>]/.test(term)) throw notImplemented("< and > in a selector");
  const [whole, absent, present, operator, value, setOperator, set] = LABEL_TERM.exec(term) ?? [];
  if (!whole) throw new Status(400, "BadRequest", `unable to parse the label selector at "${term}"`);
  const key = (absent ?? present)!;
  const values = operator ? [value] : set?.split(",").map((each) => each.trim());
  const isNegated = absent !== undefined || operator === "!=" || setOperator === "notin";
  return ({ metadata: { labels } }) =>
    (Object.hasOwn(labels ?? {}, key) && (values?.includes(labels![key]) ?? true)) !== isNegated;
}

function fieldTest(term: string, isCustom: boolean): Test {
  const [, field, operator, value] = /^([^=!]*)(==?|!=)(.*)$/s.exec(term) ?? [];
  if (field !== "metadata.name" && field !== "metadata.namespace") {
    // Each built-in kind has further fields of its own.
    throw field && !isCustom
      ? notImplemented(`a selector on ${field}`)
      : new Status(400, "BadRequest", `field label not supported: ${term}`);
  }
  const wanted = value!.replace(/\\(.)/g, "$1");
  return ({ metadata }) =>
    ((field === "metadata.name" ? metadata.name : metadata.namespace ?? "") === wanted) !== (operator === "!=");
}
