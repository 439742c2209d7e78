<script setup lang="ts">
import { RefreshCw } from '@lucide/vue'
import { computed, onMounted, ref } from 'vue'
import type { USUAL_BAUD } from '../../../main/io/serial/protocols'
import type { SerialPortInfo, SerialProtocol } from '../../../main/io/serial/types'
import AppButton from '../../components/AppButton.vue'
import CheckField from '../../components/CheckField.vue'
import NumberField from '../../components/NumberField.vue'
import SelectField from '../../components/SelectField.vue'
import TextField from '../../components/TextField.vue'
import { call } from '../../lib/api'
import { useSetting } from '../../shell/profile-store'
import SerialLineFormat from './SerialLineFormat.vue'

defineProps<{ disabled?: boolean }>()

const PROTOCOLS: { value: SerialProtocol; label: string }[] = [
  { value: 'arduino', label: 'Arduino bridge' },
  { value: 'roboclaw', label: 'RoboClaw' },
  { value: 'roboteq', label: 'Roboteq' },
  { value: 'lines', label: 'Streamed lines' },
]
// The type keeps these equal to the driver's.
const USUAL: typeof USUAL_BAUD = { arduino: 57600, roboclaw: 38400, roboteq: 115200, lines: 115200 }
const ADDRESSES = Array.from({ length: 8 }, (_, k) => ({ value: 0x80 + k, label: `${0x80 + k} (0x8${k})` }))

const port = useSetting('serial', 'port', 'the serial port')
const protocol = useSetting('serial', 'protocol', 'the protocol')
const baud = useSetting('serial', 'baud', 'the baud rate')
const address = useSetting('serial', 'address', 'the address')
const pollRate = useSetting('serial', 'poll_rate', 'the poll rate')
const brushless = useSetting('serial', 'brushless', 'the kind of counter')

const found = ref<SerialPortInfo[]>([])
const path = computed({ get: () => port.value ?? '', set: (value) => (port.value = value || null) })
const listed = computed({
  get: () => (found.value.some((item) => item.path === path.value) ? path.value : ''),
  set: (value) => (path.value = value),
})
const ports = computed(() => [
  { value: '', label: found.value.length ? 'Choose a device' : 'None found' },
  ...found.value.map(({ path, name }) => ({ value: path, label: name ? `${name} (${path})` : path })),
])

async function refresh(): Promise<void> {
  found.value = await call('serial.ports')
}
onMounted(refresh)
</script>

<template>
  <div class="stack">
    <div class="pair">
      <div class="row devices">
        <SelectField v-model="listed" class="grow" label="Device" :options="ports" :disabled />
        <AppButton :icon="RefreshCw" label="Look for devices again" :disabled @click="refresh" />
      </div>
      <TextField v-model="path" label="Port" placeholder="/dev/ttyUSB0 or COM3" :disabled />
      <SelectField v-model="protocol" label="Protocol" :options="PROTOCOLS" :disabled />
      <NumberField
        v-model="baud"
        label="Baud rate"
        :placeholder="String(USUAL[protocol])"
        positive
        integer
        optional
        :disabled
      />
      <template v-if="protocol !== 'lines'">
        <NumberField v-model="pollRate" label="Poll rate" unit="Hz" positive :disabled />
        <SelectField
          v-if="protocol === 'roboclaw'"
          v-model="address"
          label="Address"
          :options="ADDRESSES"
          :disabled
        />
      </template>
    </div>
    <CheckField
      v-if="protocol === 'roboteq'"
      v-model="brushless"
      label="Read the brushless (Hall) counters"
      :disabled
    />
    <SerialLineFormat v-if="protocol === 'lines'" :disabled />
  </div>
</template>

<style scoped>
.pair {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: var(--s3);
}
.devices {
  grid-column: 1 / -1;
  align-items: flex-end;
}
</style>
