import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { writeFileAtomic } from '../../main/io/files'
import { readText } from '../../main/io/formats/text'
import { scratchFolder } from '../support/files'

test('a write goes through a link, keeps the mode and leaves nothing behind', async (context) => {
  context.skip(process.platform === 'win32', 'needs POSIX modes and links')
  const folder = scratchFolder()
  const [file, link] = [join(folder, 'file'), join(folder, 'link')]
  symlinkSync('file', link)
  await writeFileAtomic(link, 'old')
  chmodSync(file, 0o660)
  await writeFileAtomic(link, 'new')
  expect(readFileSync(file, 'utf8')).toBe('new')
  expect(statSync(file).mode & 0o777).toBe(0o660)
  expect(lstatSync(link).isSymbolicLink()).toBe(true)
  expect(readdirSync(folder)).toEqual(['file', 'link'])
})

test('a write that fails midway leaves the old file', async () => {
  const folder = scratchFolder()
  const file = join(folder, 'file')
  writeFileSync(file, 'old')
  const failing = (function* () {
    yield 'half'
    throw Object.assign(new Error(), { code: 'ENOSPC' })
  })()
  await expect(writeFileAtomic(file, failing)).rejects.toThrow(/the disk is full/)
  expect(readFileSync(file, 'utf8')).toBe('old')
  expect(readdirSync(folder)).toEqual(['file'])
})

test('failures name the file and the cause', async () => {
  const folder = scratchFolder()
  writeFileSync(join(folder, 'big'), 'x'.repeat(2 ** 20 + 1))
  await expect(writeFileAtomic(join(folder, 'no/file'), '')).rejects.toThrow(
    /file: its folder does not exist/,
  )
  await expect(writeFileAtomic(folder, '')).rejects.toThrow(/is a folder/)
  await expect(readText(folder)).rejects.toThrow(/is a folder/)
  await expect(readText(join(folder, 'absent'))).rejects.toThrow(/absent: there is no such file/)
  await expect(readText(join(folder, 'big'), { maxBytes: 2 ** 20 })).rejects.toThrow(/the limit is 1 MB/)
})

test('Western legacy text is decoded, and another code page is refused where its words matter', async () => {
  const file = join(scratchFolder(), 'file')
  writeFileSync(file, Buffer.from('Gr\xf6\xdfe \x96 5 \x80', 'latin1'))
  expect(await readText(file, { exact: true })).toBe('Größe – 5 €')
  writeFileSync(file, Buffer.from('a: 1\n# \xf0\xee\xe1\xee\xf2', 'latin1'))
  await expect(readText(file, { exact: true })).rejects.toThrow(/line 2: .*UTF-8/)
})
