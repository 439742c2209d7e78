import { profileSchema } from '../../../main/profile/schema'
import { serialOptionsOf } from '../../../main/profile/serial'

/** Options as a profile with this serial section gives them. */
export function optionsFor(serial: object, modulus: number | null = null) {
  return serialOptionsOf(profileSchema.parse({ version: 1, serial, encoders: { modulus } }))
}
