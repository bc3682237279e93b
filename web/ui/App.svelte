<script lang="ts">
  import Alert from "./Alert.svelte";
  import { messageOf } from "./format";
  import { earlierCrash, restartAfter } from "./recovery";
  import Shell from "./Shell.svelte";
  import { startLab } from "./start";
  import { Watch } from "./watch.svelte";

  let watch = $state.raw<Watch>();
  let failure = $state<string>();
  let isDismissed = $state(false);

  function fail(error: unknown): void {
    if (failure) return;
    failure = messageOf(error);
    // The page may be about to reload, and only the console keeps the stack.
    if (watch) console.error("The lab crashed:", error);
    // A real radio goes back on the air only when its user says so.
    if (watch && !watch.live.setup.radio) restartAfter(failure);
    if (watch) watch.usb = watch.trx = undefined;
  }

  startLab(fail).then(({ lab, usb, trx }) => {
    watch = Object.assign(new Watch(lab), !failure && { usb, trx });
  }, fail);
</script>

<div class="page">
  {#if failure}
    <Alert cause="The lab is not running." fix={failure} />
  {:else if earlierCrash && !isDismissed}
    <Alert cause="The lab failed, and was started afresh." fix={earlierCrash} ondismiss={() => (isDismissed = true)} />
  {/if}
  {#if watch}
    <Shell {watch} />
  {/if}
</div>

<style>
  .page {
    display: flex;
    flex-direction: column;
    gap: 8px;
    min-height: calc(100vh / var(--zoom, 1));
    padding: 6px 10px 4px;
  }

  @media (width >= 1200px) and (height >= 640px) {
    .page {
      height: calc(100vh / var(--zoom, 1));
    }
  }
</style>
