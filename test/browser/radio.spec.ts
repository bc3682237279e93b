import { expect } from "@playwright/test";
import { test } from "./fixtures";

const upload = (name, size) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.alloc(size, 1) });

test("without a device nothing can go on the air, and images are checked and kept", async ({ page, openLab }) => {
  await openLab();
  await page.getByRole("link", { name: "Use a radio" }).click();
  await expect(page.getByText("In service", { exact: true })).toBeVisible();
  await expect(page.getByRole("button", { name: "Go on air" })).toBeDisabled();
  await expect(page.getByLabel("I may transmit")).toBeDisabled();

  await page.getByLabel("ARFCN").fill("10");
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("I may transmit on 937.0 MHz")).toBeVisible();

  const images = page.getByLabel("Images");
  await images.setInputFiles([upload("usrp_b200_fw.hex", 9), upload("<b>notes.txt", 9)]);
  await expect(page.getByRole("alert")).toContainText("<b>notes.txt is not named like an image");
  await images.setInputFiles(upload("hostedxA4.rbf", 0));
  await expect(page.getByRole("alert")).toContainText("has 0 bytes");
  await images.setInputFiles(upload("hostedxA4-latest (1).rbf", 9));
  await expect(page.getByText("Images (1 kept)")).toBeVisible();
  await page.reload();
  await expect(page.getByTitle("Kept in this browser: hostedxA4.rbf")).toBeVisible();
});

test("a browser without WebUSB is told so", async ({ page, openLab }) => {
  await page.addInitScript(() => delete Navigator.prototype.usb);
  await openLab();
  await page.getByRole("link", { name: "Use a radio" }).click();
  await expect(page.getByRole("alert")).toContainText(/no WebUSB.*Chrome or Edge/s);
});
