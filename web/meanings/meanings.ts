// What a message or field is for, in a sentence. The declarations give the clause that has the rest.

import { FIELD_MEANINGS } from "./fields";
import { MESSAGE_MEANINGS } from "./messages";

/** The layers spell some fields' names with more capitals than others, but a message's name is all capitals. */
function keyOf(label: string): string {
  return label === label.toUpperCase() ? label : label.toLowerCase();
}

const MEANINGS = new Map(
  Object.entries({ ...FIELD_MEANINGS, ...MESSAGE_MEANINGS }).flatMap(([labels, meaning]) =>
    labels.split(", ").map((label) => [keyOf(label), meaning]),
  ),
);

const lookUp = (label: string): string | undefined => MEANINGS.get(keyOf(label));

export function meaningOf(label: string): string | undefined {
  const [, request, answer] = /^(.*) (N?ACK)$/.exec(label) ?? [];
  const general =
    answer && (answer === "ACK" ? `${request} has been carried out.` : `${request} was refused, for the cause given.`);
  return lookUp(label) ?? (general || lookUp(/^(I|RR|RNR|REJ|SABM|UA|DISC|DM|UI)( |$)/.exec(label)?.[1] ?? ""));
}
