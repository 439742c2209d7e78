<script setup lang="ts">
import { computed, onMounted, ref } from 'vue'
import AppButton from '../../components/AppButton.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import ReadOuts from '../../components/ReadOuts.vue'
import SplitPane from '../../components/SplitPane.vue'
import { call, messageOf } from '../../lib/api'
import { dialogIsOpen } from '../../lib/focus'
import { grouped } from '../../../main/text/format'
import { useSpaceBar } from '../../lib/use-space-bar'
import { useProfile } from '../../shell/profile-store'
import { useSession } from '../../shell/session-store'
import DriveDrawing from './DriveDrawing.vue'
import { useDrive } from './use-drive'

const PHASES = {
  push: {
    title: 'Push it forward',
    text: 'Roll the robot straight ahead by about half a metre, and let it stop.',
    key: '↑',
  },
  turn: {
    title: 'Now turn it left',
    text: 'Turn it counterclockwise on the spot, by about a quarter turn.',
    key: '←',
  },
}

const session = useSession()
const store = useProfile()
const drive = useDrive()
const phase = ref<'push' | 'turn' | 'done'>('push')
const problem = ref<string | null>(null)
let push: [number, number] = [0, 0]

async function begin(next: 'push' | 'turn'): Promise<void> {
  await call('drive.start')
  drive.value = null
  phase.value = next
}

// Both are sent at once: a start that waited could come after the step has been left, and never be cancelled.
onMounted(() => Promise.all([session.kind === 'simulator' && call('simulator.returnToStart'), begin('push')]))

async function confirm(): Promise<void> {
  const counts = drive.value?.counts ?? [0, 0]
  problem.value = null
  try {
    if (phase.value === 'push') {
      await call('drive.checkPush', { push: (push = counts) })
      return await begin('turn')
    }
    await call('drive.cancel')
    await call('drive.setSides', { push, turn: counts })
    phase.value = 'done'
  } catch (error) {
    problem.value = messageOf(error)
    await begin(phase.value === 'turn' ? 'turn' : 'push')
  }
}
useSpaceBar(() => phase.value !== 'done' && !dialogIsOpen(), confirm)

const findings = computed(() => {
  const { swapped, left_reversed, right_reversed } = store.profile.encoders
  const found = [
    swapped && 'the counters are swapped',
    left_reversed && 'the left wheel counts backwards',
    right_reversed && 'the right wheel counts backwards',
  ].filter(Boolean)
  return found.length > 0
    ? `The profile now allows for this: ${found.join(', ')}.`
    : 'Both wheels are on the right sides, and count up going forward.'
})
</script>

<template>
  <SplitPane :side="480">
    <div class="card centred grow">
      <DriveDrawing class="picture" :drive="phase === 'push' ? 'ahead' : 'spin'" plain />
    </div>
    <template #side>
      <section v-if="phase !== 'done'" class="card stack">
        <h2>{{ PHASES[phase].title }}</h2>
        <p>
          {{ PHASES[phase].text }}
          <template v-if="session.kind === 'simulator'"
            >Hold <kbd>{{ PHASES[phase].key }}</kbd>.</template
          >
        </p>
        <ReadOuts
          :values="{
            'First counter': grouped(drive?.counts[0] ?? 0),
            'Second counter': grouped(drive?.counts[1] ?? 0),
          }"
        />
        <NoticeBox v-if="problem" level="warning">{{ problem }}</NoticeBox>
        <AppButton kind="primary" @click="confirm">Done <kbd>Space</kbd></AppButton>
        <p class="muted small">This finds which counter is which wheel, and which way each one counts.</p>
      </section>
      <section v-else class="card stack">
        <h2>Sides and signs are set</h2>
        <NoticeBox level="good">{{ findings }}</NoticeBox>
        <AppButton @click="begin('push')">Check again</AppButton>
      </section>
    </template>
  </SplitPane>
</template>

<style scoped>
.picture {
  width: min(100%, 520px);
}
</style>
