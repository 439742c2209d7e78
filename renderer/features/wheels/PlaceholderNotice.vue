<script setup lang="ts">
import AppButton from '../../components/AppButton.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import { useProfile } from '../../shell/profile-store'
import { useWheels } from './store'

const store = useProfile()
const wheels = useWheels()
</script>

<!-- Opening a table goes straight to the runs, past the step that says what its counts mean. -->
<template>
  <NoticeBox v-if="wheels.outcome?.countsAssumed" level="warning">
    The radii assume {{ store.profile.encoders.ticks_per_rev }} counts per turn, a new profile’s value.
    <template #action><AppButton @click="wheels.show('robot')">Check it</AppButton></template>
  </NoticeBox>
</template>
