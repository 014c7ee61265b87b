// A page that calls an API, and then submits a form with what it got.

import { Http, IO, pipe } from "@penstock/fp";
import * as Api from "@penstock/fp/http/api";
import { notes } from "./notes.ts";

const { get } = Api.client(notes, Http.client({ baseUrl: location.origin }));
const note = pipe(get({ params: { id: 1 } }), IO.catchTag("Moved", ({ to }) => get({ params: { id: to } })));

const { document, DataTransfer } = Object(globalThis);
const form = document.forms[0];
const chosen = new DataTransfer();
chosen.items.add(new File(["ünï"], 'résumé; "日本".txt', { type: "text/plain" }));
form.cv.files = chosen.files;
form.at.value = (await IO.runOrThrow(note)).at.toISOString();
form.submit();
