import { resolve } from 'node:path'
import { z } from 'zod'
import { compareProfiles } from '../../profile/compare'
import { readProfile } from '../../profile/store'
import type { StudioContext } from '../context'
import { filePath, method, noInput } from '../method'

const key = z.string().refine((name) => !(name in Object.prototype), 'not a profile key')
const edits = z.array(
  z.object({ path: z.array(z.union([key, z.number().int().min(0)])).min(1), value: z.json().optional() }),
)

export function profileMethods({ document }: StudioContext) {
  return {
    'profile.new': method(z.object({ name: z.string().min(1).optional() }), ({ name }) =>
      document.create(name ? [{ path: ['name'], value: name }] : []),
    ),
    'profile.open': method(z.object({ path: filePath }), ({ path }) => document.open(resolve(path))),
    'profile.save': method(z.object({ path: filePath.optional() }), ({ path }) =>
      document.save(path && resolve(path)),
    ),
    'profile.duplicate': method(z.object({ path: filePath }), ({ path }) =>
      document.duplicate(resolve(path)),
    ),
    'profile.discard': method(noInput, () => document.discard()),
    /** The profile's schema judges the values. An edit without a value deletes its key. */
    'profile.edit': method(z.object({ label: z.string().max(200), edits }), (input) =>
      document.edit(
        input.label,
        input.edits.map(({ path, value }) => ({ path, value })),
      ),
    ),
    'profile.undo': method(noInput, () => document.undo()),
    'profile.redo': method(noInput, () => document.redo()),
    'profile.compare': method(z.object({ path: filePath }), async ({ path }) => {
      const other = await readProfile(path)
      return { name: other.profile.name, differences: compareProfiles(document.profile(), other.profile) }
    }),
  }
}
