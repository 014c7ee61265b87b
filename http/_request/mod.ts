// From an HttpRequest to one that `fetch` accepts, and on to where a redirect leads. For `http`.

export { cannot, initOf, prepare, type Prepared, refuse, subjectOf, withAuthorization } from "./prepare.ts";
export { HARMLESS_HEADER, locationOf, MAX_REDIRECTS, movedTo, redirected, resolve } from "./redirect.ts";
export { upload } from "./upload.ts";
