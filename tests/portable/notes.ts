import * as Api from "@penstock/fp/http/api";
import * as v from "valibot";

export const notes = Api.define({
  get: {
    route: "GET /notes/:id",
    params: v.object({ id: v.number() }),
    output: v.object({ at: v.date() }),
    errors: { Moved: { status: 404, schema: v.object({ to: v.number() }) } },
  },
});
