import type { Component } from "svelte";
import Overview from "./overview/Overview.svelte";
import type { Watch } from "./watch.svelte";

export interface View {
  readonly title: string;
  readonly load: () => Promise<{ default: Component<{ watch: Watch }> }>;
  /** Whether the worker has to keep samples while it is open. */
  readonly needsSamples?: boolean;
}

const views = {
  overview: { title: "Overview", load: () => Promise.resolve({ default: Overview }) },
  phones: { title: "Phones", load: () => import("./phones/PhonesView.svelte") },
  air: { title: "Air", load: () => import("./air/AirView.svelte"), needsSamples: true },
  tdma: { title: "TDMA", load: () => import("./tdma/TdmaView.svelte") },
  trace: { title: "Trace", load: () => import("./trace/TraceView.svelte") },
  follow: { title: "Follow", load: () => import("./follow/FollowView.svelte"), needsSamples: true },
  lessons: { title: "Lessons", load: () => import("./lessons/LessonsView.svelte") },
  files: { title: "Files", load: () => import("./files/FilesView.svelte"), needsSamples: true },
  settings: { title: "Settings", load: () => import("./settings/SettingsView.svelte") },
} satisfies Record<string, View>;

export type ViewName = keyof typeof views;
export const VIEWS: Readonly<Record<ViewName, View>> = views;
