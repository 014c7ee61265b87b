// The rules. This layer knows neither HTTP nor SQL, and asks its environment for a repository.

import { Either, IO, type Option, pipe } from "@penstock/fp";
import * as Convert from "@penstock/fp/either/convert";
import {
  type Caller,
  Forbidden,
  Invalid,
  type NewUser,
  NotFound,
  type Page,
  type Repository,
  type User,
} from "./users.ts";

/** The repository is the same for all requests, and the caller is provided for each. */
const services = IO.ask<{ readonly users: Repository; readonly caller: Caller }>();

export const getUser = IO.fn(function* (id: string) {
  const { users } = yield* services;
  const number = yield* pipe(Convert.toUint(id), Either.mapLeft(() => new NotFound(id)));
  return yield* found(id, yield* users.find(number));
});

export const listUsers = IO.fn(function* (page: Page) {
  const { users } = yield* services;
  return yield* users.list(page);
});

export const createUser = IO.fn(function* (input: NewUser) {
  const { users, caller } = yield* services;
  return yield* users.insert({ ...yield* validate(input), owner: caller });
});

/** A record is changed by its owner, or by the admin. */
export const updateUser = IO.fn(function* (id: string, input: NewUser) {
  const { users, caller } = yield* services;
  const changes = yield* validate(input);
  const user = yield* getUser(id);
  if (caller !== user.owner && caller !== "admin") return yield* IO.fail(new Forbidden());
  return yield* found(id, yield* users.update({ ...user, ...changes }));
});

export const deleteUser = IO.fn(function* (id: string) {
  const { users, caller } = yield* services;
  if (caller !== "admin") return yield* IO.fail(new Forbidden());
  return yield* found(id, yield* users.remove((yield* getUser(id)).id));
});

function found(id: string, user: Option<User>): Either<NotFound, User> {
  return user._tag === "Some" ? Either.right(user.value) : Either.left(new NotFound(id));
}

function validate(input: NewUser): Either<Invalid, NewUser> {
  const name = input.name.trim();
  const email = input.email.trim().toLowerCase();
  const issues = [];
  if (!/^[^\p{Cc}\p{Cs}]{1,200}$/u.test(name)) {
    issues.push({ path: ["name"], message: "The name must be 1 to 200 printable characters" });
  }
  if (!/^[^\s@\p{C}]{1,64}@[^\s@\p{C}]{1,255}$/u.test(email)) {
    issues.push({ path: ["email"], message: "The email must be an address" });
  }
  return issues.length === 0 ? Either.right({ name, email }) : Either.left(new Invalid(issues));
}
