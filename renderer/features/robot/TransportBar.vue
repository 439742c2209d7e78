<script setup lang="ts">
import { House, Pause, Play, Route, Square } from '@lucide/vue'
import { computed, ref } from 'vue'
import AppButton from '../../components/AppButton.vue'
import SegmentedControl from '../../components/SegmentedControl.vue'
import { call } from '../../lib/api'
import { clock } from '../../../main/text/format'
import { useSession } from '../../shell/session-store'

const session = useSession()
const replay = computed(() => session.view?.replay)
const simulator = computed(() => session.view?.simulator)
const manual = computed(() => simulator.value?.driver === 'manual')

const speeds = computed(() =>
  (replay.value ? [0.5, 1, 4, 16] : [1, 4, 16]).map((value) => ({ value, label: `${value}×` })),
)
const speed = computed({
  get: () => (replay.value ?? simulator.value)?.speed ?? 1,
  set: (value) => void call(replay.value ? 'replay.speed' : 'simulator.speed', { speed: value }),
})

/** Where the slider is being held, so that playback does not pull it away. */
const held = ref<number | null>(null)
async function seek(): Promise<void> {
  if (held.value !== null) await call('replay.seek', { seconds: held.value })
  held.value = null
}
</script>

<!-- The controls of a replay or of the simulator; nothing for a real robot. -->
<template>
  <div v-if="replay || simulator" class="row">
    <template v-if="replay">
      <AppButton
        :icon="replay.playing ? Pause : Play"
        :label="replay.playing ? 'Pause' : 'Play'"
        @click="call(replay.playing ? 'replay.pause' : 'replay.play')"
      />
      <input
        class="grow"
        type="range"
        aria-label="Position in the recording"
        :max="replay.duration"
        step="any"
        :value="held ?? replay.position"
        :aria-valuetext="clock(held ?? replay.position)"
        @input="held = ($event.target as HTMLInputElement).valueAsNumber"
        @change="seek"
      />
      <span class="number muted">{{ clock(held ?? replay.position) }} / {{ clock(replay.duration) }}</span>
    </template>
    <template v-else-if="simulator">
      <AppButton
        :icon="manual ? Route : Square"
        @click="call(manual ? 'simulator.followRoute' : 'simulator.stop')"
        >{{ manual ? 'Follow the route' : 'Stop driving' }}</AppButton
      >
      <AppButton :icon="House" label="Carry it back to the start" @click="call('simulator.returnToStart')" />
      <span class="muted small grow clip">{{
        simulator.blocked ? 'It is against a wall.' : 'Drive with the arrow keys or WASD.'
      }}</span>
    </template>
    <SegmentedControl v-model="speed" label="Speed" :options="speeds" />
  </div>
</template>
