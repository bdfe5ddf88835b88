// Takes the open lesson through its steps, whatever its form and the size of the screen.

const stepOf = (site) => site.page.locator(".lesson").getAttribute("data-step");

/** Drags the mouse over the guess's plot, through points given as shares of its canvas from the bottom left. */
export async function draw(site, points) {
  const box = await site.canvas("guess").boundingBox();
  for (const [index, [x, y]] of points.entries()) {
    await site.page.mouse.move(box.x + x * box.width, box.y + (1 - y) * box.height, { steps: 3 });
    if (index === 0) await site.page.mouse.down();
  }
  await site.page.mouse.up();
  await site.settle();
}

async function guess(site) {
  if (await site.page.locator(".pen").count()) {
    await draw(site, [[0.2, 0.3], [0.99, 0.6]]);
    await site.click("Show the curve");
  } else {
    await site.page.locator(".lesson .choices button").first().click();
    await site.settle();
  }
}

/** Yields the name of each step once it is on show: "guess", "try", and "explain" with the task done. */
export async function* steps(site) {
  await site.settle();
  yield await stepOf(site);
  await guess(site);
  yield await stepOf(site);
  // A made lesson has no such button.
  if (await site.page.getByRole("button", { name: "Do it for me" }).count()) await site.click("Do it for me");
  await site.click("Explain");
  yield await stepOf(site);
}
