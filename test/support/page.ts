import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from 'playwright-core'

export const click = (page: Page, name: string | RegExp) => page.getByRole('button', { name }).first().click()

export const openPage = (page: Page, name: string) =>
  page.getByRole('navigation', { name: 'Pages' }).getByRole('button', { name }).click()

/** Types into fields by their labels, leaving each as a user would. */
export async function fill(page: Page, values: Record<string, string | number>) {
  for (const [label, value] of Object.entries(values)) {
    const field = page.getByLabel(label, { exact: true })
    await field.fill(String(value))
    await field.blur()
  }
}

/** The numbers in the cells of the table row that `heading` starts, once there is one. */
export async function rowNumbers(page: Page, heading: string) {
  const row = page
    .getByRole('row')
    .filter({ has: page.getByRole('rowheader', { name: heading, exact: true }) })
  await row.first().waitFor()
  const cells = await row.first().getByRole('cell').allInnerTexts()
  return cells.map((text) => parseFloat(text.replace('−', '-').replace('±', '')))
}

/** Keeps a picture of the window in the folder that WHEELWRIGHT_SCREENSHOTS names, if it names one. */
export async function screenshot(page: Page, name: string) {
  const folder = process.env.WHEELWRIGHT_SCREENSHOTS
  if (!folder) return
  mkdirSync(folder, { recursive: true })
  await page.screenshot({ path: join(folder, `${name}.png`) })
}
