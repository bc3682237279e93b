/* duplex RX_HZ TX_HZ RX_GAIN_DB ATTENUATION_DB internal|external
 * Sets up a bladeRF through libbladeRF, sends a marker for a given sample count, and prints
 * "count I Q" for each sample received that is not zero. */
#include <inttypes.h>
#include <libbladeRF.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define RX BLADERF_CHANNEL_RX(0)
#define TX BLADERF_CHANNEL_TX(0)
#define MARKER_AT 100003
#define MARKER_SAMPLES 1500
#define BLOCK 4000
#define TIMEOUT_MS 30000

#define MUST(call) must(call, #call)
static void must(int status, const char *call) {
  if (status == 0)
    return;
  fprintf(stderr, "%s: %s\n", call, bladerf_strerror(status));
  exit(1);
}

int main(int argc, char **argv) {
  static int16_t samples[2 * BLOCK];
  struct bladerf *device;
  if (argc != 6)
    return 2;
  MUST(bladerf_open(&device, NULL));
  if (!strcmp(argv[5], "external")) {
    bool locked;
    MUST(bladerf_set_pll_enable(device, true));
    MUST(bladerf_get_pll_lock_state(device, &locked));
    MUST(locked ? 0 : BLADERF_ERR_UNEXPECTED);
  }
  for (int channel = RX; channel <= TX; channel++) {
    MUST(bladerf_set_sample_rate(device, channel, 1625000, NULL));
    MUST(bladerf_set_bandwidth(device, channel, 2000000, NULL));
    MUST(bladerf_set_frequency(device, channel, atoll(argv[1 + channel])));
  }
  MUST(bladerf_set_gain_mode(device, RX, BLADERF_GAIN_MGC));
  MUST(bladerf_set_gain_stage(device, RX, "full", atoi(argv[3])));
  MUST(bladerf_set_gain_stage(device, TX, "dsa", -atoi(argv[4])));
  MUST(bladerf_sync_config(device, BLADERF_RX_X1, BLADERF_FORMAT_SC16_Q11_META, 64, 4096, 4, TIMEOUT_MS));
  MUST(bladerf_sync_config(device, BLADERF_TX_X1, BLADERF_FORMAT_SC16_Q11_META, 16, 4096, 4, TIMEOUT_MS));
  MUST(bladerf_enable_module(device, RX, true));
  MUST(bladerf_enable_module(device, TX, true));

  for (int i = 0; i < MARKER_SAMPLES; i++) {
    samples[2 * i] = 2 * (1 + i % 1000);
    samples[2 * i + 1] = -2 * (1 + i % 7);
  }
  struct bladerf_metadata burst = {.timestamp = MARKER_AT,
                                   .flags = BLADERF_META_FLAG_TX_BURST_START | BLADERF_META_FLAG_TX_BURST_END};
  MUST(bladerf_sync_tx(device, samples, MARKER_SAMPLES + 10, &burst, TIMEOUT_MS));

  struct bladerf_metadata block = {0};
  while (block.timestamp < MARKER_AT + 2 * BLOCK) {
    block.flags = BLADERF_META_FLAG_RX_NOW;
    MUST(bladerf_sync_rx(device, samples, BLOCK, &block, TIMEOUT_MS));
    for (unsigned i = 0; i < block.actual_count; i++)
      if (samples[2 * i] || samples[2 * i + 1])
        printf("%" PRIu64 " %d %d\n", block.timestamp + i, samples[2 * i], samples[2 * i + 1]);
  }
  MUST(bladerf_enable_module(device, TX, false));
  MUST(bladerf_enable_module(device, RX, false));
  bladerf_close(device);
  return 0;
}
