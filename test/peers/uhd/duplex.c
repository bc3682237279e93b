/* duplex RX_HZ TX_HZ RX_GAIN_DB ATTENUATION_DB internal|external
 * Sets up a USRP through UHD, sends a marker for a given sample count, and prints
 * "count I Q" for each sample received that is not zero. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <uhd.h>

#define RATE (13e6 / 12)
#define MOST_GAIN_DB 89.75
#define MARKER_AT 100003
#define MARKER_SAMPLES 2500
#define BLOCK 4000
#define TIMEOUT_SECONDS 30

#define MUST(call) must(call, #call)
static void must(int status, const char *call) {
  char reason[500];
  if (status == 0)
    return;
  uhd_get_last_error(reason, sizeof reason);
  fprintf(stderr, "%s: %d, %s\n", call, status, reason);
  exit(1);
}

static void set_up(uhd_usrp_handle usrp, char **argv) {
  uhd_tune_request_t request = {.rf_freq_policy = UHD_TUNE_REQUEST_POLICY_AUTO,
                                .dsp_freq_policy = UHD_TUNE_REQUEST_POLICY_AUTO};
  uhd_tune_result_t result;
  MUST(uhd_usrp_set_clock_source(usrp, argv[5], 0));
  if (!strcmp(argv[5], "external")) {
    uhd_sensor_value_handle sensor;
    bool locked;
    MUST(uhd_sensor_value_make_from_bool(&sensor, "", false, "", ""));
    MUST(uhd_usrp_get_mboard_sensor(usrp, "ref_locked", 0, &sensor));
    MUST(uhd_sensor_value_to_bool(sensor, &locked));
    MUST(!locked);
  }
  request.target_freq = atof(argv[1]);
  MUST(uhd_usrp_set_rx_freq(usrp, &request, 0, &result));
  request.target_freq = atof(argv[2]);
  MUST(uhd_usrp_set_tx_freq(usrp, &request, 0, &result));
  MUST(uhd_usrp_set_rx_gain(usrp, atof(argv[3]), 0, ""));
  MUST(uhd_usrp_set_tx_gain(usrp, MOST_GAIN_DB - atof(argv[4]), 0, ""));
}

int main(int argc, char **argv) {
  static int16_t samples[2 * BLOCK];
  size_t channel = 0, count;
  uhd_stream_args_t format = {"sc16", "sc16", "", &channel, 1};
  uhd_stream_cmd_t start = {.stream_mode = UHD_STREAM_MODE_START_CONTINUOUS, .stream_now = true};
  uhd_usrp_handle usrp;
  uhd_rx_streamer_handle receiver;
  uhd_tx_streamer_handle sender;
  uhd_rx_metadata_handle received;
  uhd_tx_metadata_handle burst;
  if (argc != 6)
    return 2;
  MUST(uhd_usrp_make(&usrp, "type=b200,master_clock_rate=26e6"));
  MUST(uhd_usrp_set_rx_rate(usrp, RATE, 0));
  MUST(uhd_usrp_set_tx_rate(usrp, RATE, 0));
  MUST(uhd_rx_streamer_make(&receiver));
  MUST(uhd_tx_streamer_make(&sender));
  MUST(uhd_usrp_get_rx_stream(usrp, &format, receiver));
  MUST(uhd_usrp_get_tx_stream(usrp, &format, sender));
  set_up(usrp, argv);
  MUST(uhd_rx_streamer_issue_stream_cmd(receiver, &start));

  for (int i = 0; i < MARKER_SAMPLES; i++) {
    samples[2 * i] = 30 * (1 + i % 1000);
    samples[2 * i + 1] = -2 * (1 + i % 7);
  }
  MUST(uhd_tx_metadata_make(&burst, true, 0, MARKER_AT / RATE, true, true));
  MUST(uhd_tx_streamer_send(sender, (const void *[]){samples}, MARKER_SAMPLES, &burst, TIMEOUT_SECONDS, &count));

  MUST(uhd_rx_metadata_make(&received));
  for (long first = 0; first < MARKER_AT + 2 * BLOCK;) {
    uhd_rx_metadata_error_code_t error;
    int64_t seconds;
    double fraction;
    MUST(uhd_rx_streamer_recv(receiver, (void *[]){samples}, BLOCK, &received, TIMEOUT_SECONDS, true, &count));
    MUST(uhd_rx_metadata_error_code(received, &error));
    MUST(error);
    MUST(uhd_rx_metadata_time_spec(received, &seconds, &fraction));
    first = lround((seconds + fraction) * RATE);
    for (size_t i = 0; i < count; i++)
      if (samples[2 * i] || samples[2 * i + 1])
        printf("%ld %d %d\n", first + (long)i, samples[2 * i], samples[2 * i + 1]);
  }
  MUST(uhd_rx_streamer_free(&receiver));
  MUST(uhd_tx_streamer_free(&sender));
  MUST(uhd_usrp_free(&usrp));
  return 0;
}
