import { onUnmounted, shallowRef, type ShallowRef } from 'vue'
import type { DriveView } from '../../../main/studio/wheels/live/capture'
import { call, onEvent } from '../../lib/api'
import { degrees, distance, grouped } from '../../../main/text/format'

/** The drive that is being logged, for as long as the calling component shows. */
export function useDrive(): ShallowRef<DriveView | null> {
  const drive = shallowRef<DriveView | null>(null)
  const stopListening = onEvent('drive', (event) => (drive.value = event.drive))
  onUnmounted(() => {
    stopListening()
    void call('drive.cancel')
  })
  return drive
}

export function driveReadOuts(drive: DriveView | null): Record<string, string> {
  return {
    'Left counts': grouped(drive?.counts[0] ?? 0),
    'Right counts': grouped(drive?.counts[1] ?? 0),
    Distance: distance(drive?.distance ?? 0),
    Turned: degrees(drive?.pose.yaw ?? 0, 0),
  }
}
