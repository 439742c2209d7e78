<script setup lang="ts">
import { computed } from 'vue'
import AppButton from '../../components/AppButton.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import { useTags } from './store'

const tags = useTags()
const findings = computed(() =>
  [...(tags.solution?.findings ?? [])].sort((a, b) => Number(!a.fix) - Number(!b.fix)),
)
</script>

<template>
  <section class="stack" aria-label="Findings" :aria-busy="tags.solving">
    <NoticeBox v-if="tags.failure" level="error">{{ tags.failure }}</NoticeBox>
    <NoticeBox v-else-if="!tags.solution" level="info">
      {{
        tags.solving
          ? 'Reading what the cameras saw…'
          : 'Choose a recording or connect to the lab, and the list is checked against what the cameras saw.'
      }}
    </NoticeBox>
    <NoticeBox v-else-if="findings.length === 0" level="good">The list agrees with what was seen.</NoticeBox>
    <NoticeBox
      v-for="({ message, fix, tags: ids }, at) in findings"
      :key="at"
      :level="fix ? 'warning' : 'info'"
    >
      {{ message }}
      <div v-if="fix || ids.length" class="answers row">
        <AppButton v-if="fix" :disabled="!tags.current" @click="tags.fix(fix)">{{ fix.label }}</AppButton>
        <AppButton v-if="ids.length" @click="tags.reveal(ids)"
          >Show {{ ids.length > 1 ? 'the tags' : `tag ${ids[0]}` }}</AppButton
        >
      </div>
    </NoticeBox>
  </section>
</template>

<style scoped>
.answers {
  flex-wrap: wrap;
  margin-top: var(--s2);
}
.answers > button.button {
  height: auto;
  min-height: var(--control);
  max-width: 100%;
  white-space: normal;
}
</style>
