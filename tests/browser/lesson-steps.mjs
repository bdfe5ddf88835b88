/** Goes through the open lesson, and yields at each step. */
export async function* steps(site) {
  yield;
  await site.page.getByRole("group", { name: "Your prediction" }).getByRole("button").first().click();
  yield;
  await site.click("Explain");
  yield;
}
