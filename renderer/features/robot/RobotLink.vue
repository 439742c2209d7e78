<script setup lang="ts">
import { Cable } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import type { InputOf } from '../../../main/studio/studio'
import AppButton from '../../components/AppButton.vue'
import CheckField from '../../components/CheckField.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SegmentedControl from '../../components/SegmentedControl.vue'
import TextField from '../../components/TextField.vue'
import { messageOf } from '../../lib/api'
import { useProfile, useSetting } from '../../shell/profile-store'
import { useSession, type Way } from '../../shell/session-store'
import RosSettings from './RosSettings.vue'
import SerialSettings from './SerialSettings.vue'

const WAYS: { value: Way; label: string }[] = [
  { value: 'serial', label: 'Serial port' },
  { value: 'ros', label: 'ROS 2 on this computer' },
  { value: 'bridge', label: 'Bridge' },
]
const session = useSession()
const store = useProfile()
const problem = ref<string | null>(null)
watch([() => store.profile, () => session.way], () => (problem.value = null))

const keptAddress = useSetting('ros', 'bridge_url', 'the bridge’s address')
// Enter connects before the profile has answered, so the page holds what was typed.
const address = ref('')
watch(keptAddress, (kept) => (address.value = kept ?? ''), { immediate: true })

const withSerial = computed(() => session.way === 'serial' || (session.way === 'ros' && session.serialToo))

function request(): InputOf<'session.connect'> {
  if (session.way === 'bridge') return { kind: 'bridge', url: address.value }
  return withSerial.value ? { kind: 'serial', ros: session.way === 'ros' } : { kind: 'ros' }
}

async function connect(): Promise<void> {
  problem.value = null
  const asked = request()
  try {
    const connected = await session.connect(asked)
    if (connected && asked.kind === 'bridge' && asked.url !== keptAddress.value) keptAddress.value = asked.url
  } catch (error) {
    problem.value = messageOf(error)
  }
}
</script>

<template>
  <section class="card stack scroll">
    <h2>Connect a robot</h2>
    <div><SegmentedControl v-model="session.way" label="Connect through" :options="WAYS" /></div>
    <p v-if="session.way === 'serial'" class="muted">
      Wheelwright only reads the encoders’ counts. It never sends a motion command: you drive.
    </p>
    <template v-else-if="session.way === 'ros'">
      <p class="muted">
        Wheelwright joins the robot’s graph, and only listens until you switch an output on.
      </p>
      <RosSettings :disabled="session.connecting" />
      <CheckField
        v-model="session.serialToo"
        label="Also read encoders on a serial port"
        :disabled="session.connecting"
      />
    </template>
    <form v-else class="stack" @submit.prevent="connect">
      <p class="muted">This computer needs no ROS, and only listens. Start foxglove_bridge on the robot:</p>
      <pre class="listing">ros2 launch foxglove_bridge foxglove_bridge_launch.xml</pre>
      <TextField
        v-model="address"
        label="Robot’s address"
        placeholder="192.168.1.20 or ws://robot.local:8765"
        :disabled="session.connecting"
      />
    </form>
    <SerialSettings v-if="withSerial" :disabled="session.connecting" />
    <NoticeBox v-if="problem" level="error">
      {{ problem }}
      <template v-if="session.way === 'ros' && problem.includes('ROS 2')" #action>
        <AppButton @click="session.way = 'bridge'">Use the bridge</AppButton>
      </template>
    </NoticeBox>
    <div>
      <AppButton
        kind="primary"
        :icon="Cable"
        :disabled="session.connecting || (withSerial && !store.profile.serial.port)"
        @click="connect"
      >
        {{ session.connecting ? 'Connecting…' : 'Connect' }}
      </AppButton>
    </div>
  </section>
</template>
