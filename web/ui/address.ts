// What the page shows is part of its address, so it outlasts a reload. Permission to transmit never is.

type Parameter = "view" | "radio" | "cells" | "lesson";

export function parameter(name: Parameter): string | undefined {
  return new URLSearchParams(location.search).get(name) ?? undefined;
}

/** The fragment stays, since it holds the bridge's token. */
export function addressWith(changes: Partial<Record<Parameter, string | undefined>>): string {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries<string | undefined>(changes)) {
    if (value === undefined) url.searchParams.delete(name);
    else url.searchParams.set(name, value);
  }
  return url.href;
}
