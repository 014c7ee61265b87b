// The API, declared once. A browser can import this file, and make its client from it.

import * as Api from "@penstock/fp/http/api";
import { z } from "zod";

const NewUser = z.object({ name: z.string(), email: z.string() });
/** A record also has an `owner`, which this leaves out, and which so never leaves the server. */
const User = z.object({ id: z.int(), ...NewUser.shape });
const Page = z.object({ after: z.int().min(0).default(0), limit: z.int().min(1).max(1_000).default(100) });
const Issues = z.object({ issues: z.array(z.object({ path: z.array(z.string()), message: z.string() })) });

/** Take a tag out, and each handler that can fail with it no longer compiles. */
const always = { SignedOut: 401, DatabaseFault: 500 };
const saving = { ...always, Invalid: { status: 400, schema: Issues }, Duplicate: 409 };

export const users = Api.define({
  list: { route: "GET /users", query: Page, output: z.array(User), errors: always },
  create: { route: "POST /users", body: NewUser, output: User, status: 201, errors: saving },
  get: { route: "GET /users/:id", output: User, errors: { ...always, NotFound: 404 } },
  update: {
    route: "PUT /users/:id",
    body: NewUser,
    output: User,
    errors: { ...saving, Forbidden: 403, NotFound: 404 },
  },
  remove: { route: "DELETE /users/:id", errors: { ...always, Forbidden: 403, NotFound: 404 } },
});
