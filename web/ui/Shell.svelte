<script lang="ts">
  import { parameter } from "./address";
  import Alert from "./Alert.svelte";
  import { useAnalyser } from "./analyser";
  import { messageOf } from "./format";
  import LessonBar from "./lessons/LessonBar.svelte";
  import Masthead from "./Masthead.svelte";
  import OnAirBanner from "./radio/OnAirBanner.svelte";
  import StatusBar from "./StatusBar.svelte";
  import { VIEWS } from "./views";
  import type { Watch } from "./watch.svelte";

  const { watch }: { watch: Watch } = $props();
  const radio = $derived(watch.usb ?? watch.trx);
  const view = $derived(VIEWS[watch.view]);
  // Two cells that cannot reach their BSC say so once.
  const problems = $derived(
    new Map(watch.lab.cells.flatMap(({ problem }) => (problem ? [[problem.cause, problem.fix]] : []))),
  );

  // Whoever holds time is about to look closely, in whichever view.
  const needsSamples = $derived.by(() => {
    const { isPaused, breaksOn, speed } = watch.lab.time;
    return !!view.needsSamples || isPaused || !!breaksOn || speed < 1;
  });
  $effect(() => {
    const setting = needsSamples && { cell: watch.cell, phone: watch.phone };
    if (!setting) return;
    const started = useAnalyser().then(({ memory }) => watch.live.setScope({ ...setting, memory }));
    return () => void started.then(() => watch.live.setScope(undefined));
  });

  const stoppedAt = $derived(watch.lab.time.stoppedAt);
  $effect(() => {
    if (stoppedAt) watch.selected = stoppedAt;
  });

  $effect(() => {
    if (parameter("lesson")) void import("./lessons/begin").then(({ resumeLesson }) => resumeLesson(watch));
  });

  function ondragover(event: DragEvent): void {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  }

  function ondrop(event: DragEvent): void {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    watch.dropped = [...event.dataTransfer.files];
    watch.show("files");
  }
</script>

<svelte:window {ondrop} {ondragover} />
<svelte:head><title>{view.title} · webbts</title></svelte:head>

<Masthead {watch} />
{#if radio}
  <OnAirBanner {radio} needsWebUsb={!!watch.usb} />
{/if}
{#each problems as [cause, fix] (cause)}
  <Alert {cause} fix="{fix} The BTS keeps retrying." />
{/each}
{#if watch.lesson}
  <LessonBar {watch} run={watch.lesson} />
{/if}
<main>
  {#await view.load() then { default: View }}
    <View {watch} />
  {:catch error}
    <Alert cause="This view could not be loaded." fix="Reload the page. ({messageOf(error)})" />
  {/await}
</main>
<StatusBar {watch} />

<style>
  main {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    min-height: 0;
  }
</style>
