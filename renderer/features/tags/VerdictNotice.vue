<script setup lang="ts">
import AppButton from '../../components/AppButton.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import { useTags } from './store'

const LEVELS = { good: 'good', fair: 'warning', poor: 'error' } as const
const tags = useTags()
</script>

<template>
  <NoticeBox v-if="tags.solution && tags.current" :level="LEVELS[tags.solution.verdict.level]">{{
    tags.solution.verdict.message
  }}</NoticeBox>
  <NoticeBox v-else-if="tags.solution" level="info">
    {{
      tags.solving ? 'Solving again with your changes…' : 'The settings have changed since this was solved.'
    }}
    <template v-if="!tags.solving" #action><AppButton @click="tags.solve">Solve</AppButton></template>
  </NoticeBox>
</template>
