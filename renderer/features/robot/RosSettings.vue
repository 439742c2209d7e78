<script setup lang="ts">
import { computed, type Ref } from 'vue'
import AppButton from '../../components/AppButton.vue'
import CheckField from '../../components/CheckField.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import NumberField from '../../components/NumberField.vue'
import TextField from '../../components/TextField.vue'
import { count } from '../../../main/text/format'
import { useProfile, useSetting } from '../../shell/profile-store'

defineProps<{ disabled?: boolean }>()

/** An empty field is null in the profile. */
function usePath(key: 'setup_file' | 'node' | 'rclnodejs', noun: string): Ref<string> {
  const setting = useSetting('ros', key, noun)
  return computed({ get: () => setting.value ?? '', set: (text) => (setting.value = text || null) })
}

const store = useProfile()
const setupFile = usePath('setup_file', 'the ROS setup file')
const node = usePath('node', 'the Node.js for ROS')
const rclnodejs = usePath('rclnodejs', 'the folder of rclnodejs')
const domain = useSetting('ros', 'domain', 'the ROS domain')
const namespace = useSetting('ros', 'namespace', 'the namespace')
const simulatedTime = useSetting('ros', 'use_sim_time', 'the use of simulated time')

const switchedOn = computed(() => Object.entries(store.profile.ros.publish).filter(([, on]) => on))
const listenOnly = (): Promise<void> =>
  store.edit(
    'stop publishing',
    ...switchedOn.value.map(([id]) => ({ path: ['ros', 'publish', id], value: false })),
  )
</script>

<template>
  <div class="stack">
    <div class="fields">
      <NumberField v-model="domain" label="Domain" placeholder="ROS_DOMAIN_ID" integer optional :disabled />
      <TextField v-model="namespace" label="Namespace" placeholder="None" :disabled />
    </div>
    <div class="fields">
      <TextField v-model="setupFile" label="Setup file" placeholder="Found in /opt/ros" :disabled />
      <TextField v-model="node" label="Node.js" placeholder="node on the PATH" :disabled />
      <TextField v-model="rclnodejs" label="rclnodejs folder" placeholder="Wheelwright’s own" :disabled />
    </div>
    <CheckField v-model="simulatedTime" label="Use simulated time from /clock" :disabled />
    <NoticeBox v-if="switchedOn.length" level="warning">
      This profile publishes {{ count(switchedOn.length, 'output') }} as soon as it connects.
      <template #action><AppButton :disabled @click="listenOnly">Only listen</AppButton></template>
    </NoticeBox>
  </div>
</template>
